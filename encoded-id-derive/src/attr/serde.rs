//! Reads `#[serde(...)]` for wire names. Mistakes in it are left for serde to report.

use syn::{Attribute, ExprPath, GenericArgument, LitStr, Path, PathArguments, Type};

use super::item::{Item, Value, items, split};
use crate::case::Case;
use crate::errors::Errors;

/// A setting that may differ between `Serialize` and `Deserialize`.
pub(crate) struct Both<T> {
    pub(crate) write: Option<T>,
    pub(crate) read: Option<T>,
}

impl<T> Default for Both<T> {
    fn default() -> Self {
        Self { write: None, read: None }
    }
}

impl<T> Both<T> {
    fn set(&mut self, item: &Item, parse: fn(String) -> Option<T>) {
        let value = |item: &Item| parse(item.string()?.value());
        let Value::List(tokens) = &item.value else {
            (self.write, self.read) = (value(item), value(item));
            return;
        };
        for side in split(tokens.clone(), &mut Errors::default()) {
            match side.name.as_str() {
                "serialize" => self.write = value(&side),
                _ => self.read = value(&side),
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct Container {
    pub(crate) rename_all: Both<Case>,
    /// `into`: another type is written in this one's place.
    pub(crate) into: bool,
    /// `from` or `try_from`.
    pub(crate) from: bool,
    pub(crate) default: bool,
}

impl Container {
    pub(crate) fn parse(attrs: &[Attribute]) -> Self {
        let mut this = Self::default();
        for item in items(attrs, "serde", &mut Errors::default()) {
            match item.name.as_str() {
                "rename_all" => this.rename_all.set(&item, |rule| {
                    Case::NAMED.iter().find(|(name, _)| *name == rule).map(|&(_, case)| case)
                }),
                "from" | "try_from" => this.from = true,
                "into" => this.into = true,
                "default" => this.default = true,
                _ => {}
            }
        }
        this
    }
}

#[derive(Default)]
pub(crate) struct Field {
    pub(crate) rename: Both<String>,
    pub(crate) aliases: Vec<String>,
    pub(crate) skip_write: bool,
    pub(crate) skip_write_if: bool,
    pub(crate) skip_read: bool,
    pub(crate) default: bool,
    pub(crate) flatten: bool,
    pub(crate) writer: Writer,
    pub(crate) custom_reader: bool,
}

/// What writes a field.
#[derive(Default)]
pub(crate) enum Writer {
    #[default]
    Derived,
    /// A path to `As::<...>`. Only the type checker can tell whether that is ours.
    As(Path),
    /// One of `serde_with`'s adapters that show the value as it is.
    Verbatim,
    Custom,
}

impl Writer {
    fn named(item: &Item) -> Self {
        spelled_as(item).unwrap_or(Self::Custom)
    }
}

impl Field {
    pub(crate) fn parse(attrs: &[Attribute]) -> Self {
        let mut this = Self::default();
        for item in items(attrs, "serde", &mut Errors::default()) {
            match item.name.as_str() {
                "rename" => this.rename.set(&item, Some),
                "alias" => this.aliases.extend(item.string().map(LitStr::value)),
                "skip" => (this.skip_write, this.skip_read) = (true, true),
                "skip_serializing" => this.skip_write = true,
                "skip_serializing_if" => this.skip_write_if = true,
                "skip_deserializing" => this.skip_read = true,
                "default" => this.default = true,
                "flatten" => this.flatten = true,
                "with" => (this.writer, this.custom_reader) = (Writer::named(&item), true),
                "serialize_with" => this.writer = Writer::named(&item),
                "deserialize_with" => this.custom_reader = true,
                _ => {}
            }
        }
        this
    }
}

fn spelled_as(item: &Item) -> Option<Writer> {
    let Path { leading_colon, segments } = item.string()?.parse::<ExprPath>().ok()?.path;
    let index = segments.iter().position(|segment| segment.ident == "As")?;
    let PathArguments::AngleBracketed(generics) = &segments[index].arguments else { return None };
    if segments[0].ident == "serde_with" {
        let GenericArgument::Type(Type::Path(argument)) = generics.args.first()? else {
            return None;
        };
        let name = &argument.path.segments.last()?.ident;
        return (name == "DisplayFromStr" || name == "Same").then_some(Writer::Verbatim);
    }
    Some(Writer::As(Path {
        leading_colon,
        segments: segments.into_iter().take(index + 1).collect(),
    }))
}
