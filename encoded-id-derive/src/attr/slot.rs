//! One option's value, checked on its own.

use std::fmt::Display;
use std::str::FromStr;

use proc_macro2::Span;
use syn::{Lit, Path, TypePath};

use super::item::{Item, ItemValue};
use crate::errors::{Errors, choose};

/// An option that was given with a bad value has a `name_span` but no `value`, so that later passes
/// do not also report it as missing.
#[derive(Clone)]
pub(crate) struct Slot<T> {
    pub(crate) name_span: Option<Span>,
    pub(crate) value: Option<(T, Span)>,
}

impl<T> Default for Slot<T> {
    fn default() -> Self {
        Self { name_span: None, value: None }
    }
}

/// A value, or where it is wrong and why.
pub(super) type ParsedOption<T> = Result<(T, Span), (Span, String)>;

impl<T> Slot<T> {
    pub(crate) fn is_given(&self) -> bool {
        self.name_span.is_some()
    }

    pub(crate) fn is_invalid(&self) -> bool {
        self.is_given() && self.value.is_none()
    }

    pub(crate) fn get(&self) -> Option<&T> {
        self.value.as_ref().map(|(value, _)| value)
    }

    pub(crate) fn span(&self) -> Option<Span> {
        self.value.as_ref().map(|&(_, span)| span)
    }

    pub(super) fn set(&mut self, item: &Item, value: ParsedOption<T>, errors: &mut Errors) {
        if self.is_given() {
            return errors.at(item.span, format!("`{}` is given twice; remove one", item.name));
        }
        self.name_span = Some(item.span);
        self.value = value.map_err(|(span, message)| errors.at(span, message)).ok();
    }
}

impl Item {
    pub(super) fn flag(&self) -> ParsedOption<()> {
        match self.value {
            ItemValue::Flag => Ok(((), self.span)),
            _ => Err(self.wrong_type("no value", "")),
        }
    }

    pub(super) fn text(&self) -> ParsedOption<String> {
        match self.text_or_empty()? {
            (text, span) if text.trim().is_empty() => {
                Err((span, format!("`{}` is empty; give it a value", self.name)))
            }
            text => Ok(text),
        }
    }

    pub(super) fn text_or_empty(&self) -> ParsedOption<String> {
        let string = self.string().ok_or_else(|| self.wrong_type("a string", " = \"...\""))?;
        Ok((string.value(), string.span()))
    }

    pub(super) fn one_of<T>(
        &self,
        named: impl Iterator<Item = (&'static str, T)> + Clone,
    ) -> ParsedOption<T> {
        let (text, span) = self.text()?;
        let found = named.clone().find(|(name, _)| *name == text);
        found.map(|(_, value)| (value, span)).ok_or_else(|| {
            let names: Vec<_> = named.map(|(name, _)| name).collect();
            (span, format!("`{}` cannot be \"{text}\"; {}", self.name, choose(&text, &names)))
        })
    }

    pub(super) fn integer<T: FromStr<Err: Display>>(&self, example: &str) -> ParsedOption<T> {
        let ItemValue::Literal(Lit::Int(integer)) = &self.value else {
            return Err(self.wrong_type("an integer", &format!(" = {example}")));
        };
        let bits = 8 * size_of::<T>();
        let message =
            || format!("`{}` is out of range; use an unsigned {bits}-bit integer", self.name);
        let span = integer.span();
        integer.base10_parse().map(|value| (value, span)).map_err(|_| (span, message()))
    }

    pub(super) fn absolute_path(&self) -> ParsedOption<Path> {
        let string = self.string().ok_or_else(|| self.wrong_type("a string", " = \"::path\""))?;
        match string.parse_with(Path::parse_mod_style) {
            Ok(path) if path.leading_colon.is_some() || path.segments[0].ident == "crate" => {
                Ok((path, string.span()))
            }
            _ => Err((
                string.span(),
                format!("`{}` is not an absolute path; start it with `::` or `crate::`", self.name),
            )),
        }
    }

    pub(super) fn type_path(&self) -> ParsedOption<TypePath> {
        let string = self.string().ok_or_else(|| self.wrong_type("a string", " = \"...\""))?;
        let message = || format!("`{}` is not the path of a type; name an entity", self.name);
        let span = string.span();
        string.parse().map(|path| (path, span)).map_err(|_| (span, message()))
    }

    fn wrong_type(&self, expected: &str, example: &str) -> (Span, String) {
        let span = match &self.value {
            ItemValue::Literal(literal) => Some(literal.span()),
            ItemValue::Tokens(tokens) => {
                tokens.clone().into_iter().next().map(|token| token.span())
            }
            ItemValue::Flag | ItemValue::List(_) => None,
        };
        let name = &self.name;
        (span.unwrap_or(self.span), format!("`{name}` takes {expected}; write `{name}{example}`"))
    }
}
