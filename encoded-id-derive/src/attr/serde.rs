//! Reads `#[serde(...)]` for wire names. Mistakes in it are left for serde to report.

use syn::{Attribute, ExprPath, LitStr, Path, Type};

use super::item::{Item, ItemValue, items, split};
use crate::case::Case;
use crate::errors::Errors;
use crate::key::{first_argument, inside, is_named};

/// A setting that may differ between `Serialize` and `Deserialize`.
pub(crate) struct PerDirection<T> {
    pub(crate) write: Option<T>,
    pub(crate) read: Option<T>,
}

impl<T> Default for PerDirection<T> {
    fn default() -> Self {
        Self { write: None, read: None }
    }
}

impl<T> PerDirection<T> {
    fn set(&mut self, item: &Item, parse: fn(String) -> Option<T>) {
        let value = |item: &Item| parse(item.string()?.value());
        let ItemValue::List(tokens) = &item.value else {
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
pub(crate) struct SerdeContainer {
    pub(crate) rename_all: PerDirection<Case>,
    /// `into`: another type is written in this one's place.
    pub(crate) into: bool,
    /// `from` or `try_from`.
    pub(crate) from: bool,
    pub(crate) default: bool,
}

impl SerdeContainer {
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
pub(crate) struct SerdeField {
    pub(crate) rename: PerDirection<String>,
    pub(crate) aliases: Vec<String>,
    pub(crate) skip_write: bool,
    pub(crate) skip_write_if: bool,
    /// `skip_serializing_if` may leave out more than an empty value.
    pub(crate) may_withhold: bool,
    pub(crate) skip_read: bool,
    pub(crate) default: bool,
    pub(crate) flatten: bool,
    pub(crate) writer: FieldWriter,
    /// The writer's path, as it was given.
    pub(crate) writer_path: Option<String>,
    /// The writer shows each value as it is.
    pub(crate) verbatim: bool,
    pub(crate) custom_reader: bool,
}

/// What writes a field.
#[derive(Default)]
pub(crate) enum FieldWriter {
    #[default]
    Derived,
    /// A path to `As::<...>`. Only the type checker can tell whether that is ours.
    As(Path),
    /// One of the adapters of `serde_with` or `bson` that show the value as it is.
    Verbatim,
    Custom,
}

impl FieldWriter {
    fn named(item: &Item) -> Self {
        match adapter(item) {
            Some((path, _)) if path.segments[0].ident != "serde_with" => Self::As(path),
            Some((_, adapter)) if is_verbatim(&adapter) => Self::Verbatim,
            _ if item.string().is_some_and(|path| writes_object_id(&path.value())) => {
                Self::Verbatim
            }
            _ => Self::Custom,
        }
    }
}

impl SerdeField {
    pub(crate) fn parse(attrs: &[Attribute]) -> Self {
        let mut this = Self::default();
        for item in items(attrs, "serde", &mut Errors::default()) {
            match item.name.as_str() {
                "rename" => this.rename.set(&item, Some),
                "alias" => this.aliases.extend(item.string().map(LitStr::value)),
                "skip" => (this.skip_write, this.skip_read) = (true, true),
                "skip_serializing" => this.skip_write = true,
                "skip_serializing_if" => {
                    let path = item.string().map(LitStr::value).unwrap_or_default();
                    this.skip_write_if = true;
                    this.may_withhold =
                        !(path.ends_with("::is_none") || path.ends_with("::is_empty"));
                }
                "skip_deserializing" => this.skip_read = true,
                "default" => this.default = true,
                "flatten" => this.flatten = true,
                name @ ("with" | "serialize_with") => {
                    this.custom_reader |= name == "with";
                    this.writer = FieldWriter::named(&item);
                    this.writer_path = Some(item.string().map(LitStr::value).unwrap_or_default());
                    this.verbatim = adapter(&item).is_some_and(|(_, ty)| is_verbatim(&ty));
                }
                "deserialize_with" => this.custom_reader = true,
                _ => {}
            }
        }
        this
    }
}

/// Splits a path such as `serde_with::As::<T>::serialize` into `serde_with::As::<T>` and `T`.
fn adapter(item: &Item) -> Option<(Path, Type)> {
    let Path { leading_colon, segments } = item.string()?.parse::<ExprPath>().ok()?.path;
    let index = segments.iter().position(|segment| segment.ident == "As")?;
    let argument = first_argument(&segments[index])?.clone();
    Some((
        Path { leading_colon, segments: segments.into_iter().take(index + 1).collect() },
        argument,
    ))
}

/// Whether `path` has one of bson's helpers that write an `ObjectId` as its hex digits.
fn writes_object_id(path: &str) -> bool {
    let mut names = path.split(|c: char| !c.is_alphanumeric() && c != '_');
    names.any(|name| ["serialize_object_id_as_hex_string", "AsHexString"].contains(&name))
}

/// Whether this is `serde_with`'s `DisplayFromStr` or `Same`, or an `Option` or `Vec` of that.
fn is_verbatim(adapter: &Type) -> bool {
    is_named(adapter, &["DisplayFromStr", "Same"])
        || inside(adapter, &["Option", "Vec"]).is_some_and(is_verbatim)
}
