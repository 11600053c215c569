//! A form and its key range as one line of options, as in the lock. Unlike an `accept` attribute, a
//! line inherits nothing from another form.

use std::fmt::{self, Display};
use std::str::FromStr;

use encoded_id_core::format::FormatKind;
use encoded_id_core::key::{KeyParts, KeyRange, PartType};
use encoded_id_core::spec::OptionKind;

use super::form::{DeclaredForm, OptionValue};
use super::key::key_type;
use super::options::{FormOptions, Notation, options};
use super::salt::Salt;
use super::syntax::{self, OptionLiteral, Quoted};
use super::words::choose;

#[derive(Clone, PartialEq, Eq)]
pub struct Line {
    pub form: DeclaredForm,
    pub key: Option<KeyParts>,
    pub max_key: Option<u64>,
}

impl Line {
    pub fn new(form: DeclaredForm, keys: KeyRange) -> Self {
        let max_key = keys.up_to(form.max_key).max;
        Self { form: DeclaredForm { max_key: None, ..form }, key: Some(keys.parts), max_key }
    }

    /// The line of an `accept`. It has no `key`, as the entity's own line gives the key type.
    pub fn accepted(form: DeclaredForm) -> Self {
        Self { key: None, max_key: form.max_key, form: DeclaredForm { max_key: None, ..form } }
    }

    /// The form alone. It keeps `max_key` only on an `accept` line; on a line with a `key`, the
    /// limit is the entity's.
    pub fn into_form(self) -> DeclaredForm {
        DeclaredForm { max_key: self.max_key.filter(|_| self.key.is_none()), ..self.form }
    }

    /// The key range. Without a `key`, the type is the format's default, or `i64` if there is a
    /// `max_key`.
    pub fn keys(&self) -> KeyRange {
        let default = self.max_key.map_or(self.form.format.spec().default_key, |_| PartType::I64);
        KeyRange { parts: self.key.unwrap_or(KeyParts::one(default)), max: self.max_key }
    }
}

impl FromStr for Line {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (mut given, mut key, mut max_key) = (FormOptions::default(), None, None);
        for (name, value) in syntax::split(text)? {
            match (name, value) {
                (_, OptionLiteral::Text(text)) if text.trim().is_empty() && !may_be_empty(name) => {
                    return Err(format!("`{name}` is empty"));
                }
                ("name", OptionLiteral::Text(text)) => given.name = Some(text),
                ("namespace", OptionLiteral::Text(text)) => given.namespace = Some(text),
                ("format", OptionLiteral::Text(text)) => {
                    given.format =
                        Some(one_of(name, &text, FormatKind::ALL, |format| format.spec().name)?);
                }
                ("key", OptionLiteral::Text(text)) => key = Some(key_type(&text)?),
                ("max_key", OptionLiteral::Integer(max)) => max_key = Some(max),
                ("rollback", OptionLiteral::Flag) => given.rollback = true,
                (_, value) => {
                    let unknown = || format!("`{name}` is no option, or takes no such value");
                    given.options.extend([format_option(name, value).ok_or_else(unknown)?]);
                }
            }
        }
        let form = given.current(given.name.as_deref().ok_or("`name` is missing")?);
        match given.faults(&form).first() {
            Some(fault) => Err(fault.message(Notation::Attribute)),
            None => Ok(Self { form, key, max_key }),
        }
    }
}

fn may_be_empty(name: &str) -> bool {
    options()
        .any(|option| option.name == name && matches!(option.kind, OptionKind::Adjustment { .. }))
}

fn format_option(name: &str, value: OptionLiteral) -> Option<(&'static str, OptionValue)> {
    let hashed = name.strip_suffix(Salt::SUFFIX);
    let option = options().find(|option| option.name == hashed.unwrap_or(name))?;
    let value = match (option.kind, hashed, value) {
        (OptionKind::Flag, None, OptionLiteral::Flag) => OptionValue::Flag,
        (OptionKind::Text(_) | OptionKind::Adjustment { .. }, None, OptionLiteral::Text(text)) => {
            OptionValue::Text(text)
        }
        (OptionKind::Integer(_), None, OptionLiteral::Integer(value)) => {
            OptionValue::Integer(value)
        }
        (OptionKind::Salt, None, OptionLiteral::Text(text)) => OptionValue::Salt(Salt::new(text)),
        (OptionKind::Salt, Some(_), OptionLiteral::Integer(hash)) => {
            OptionValue::Salt(Salt { hash, text: None })
        }
        _ => return None,
    };
    Some((option.name, value))
}

fn one_of<T: Copy>(
    option: &str,
    text: &str,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<T, String> {
    all.iter().copied().find(|&value| name(value) == text).ok_or_else(|| {
        let names: Vec<_> = all.iter().copied().map(name).collect();
        format!("unknown `{option}`; {}", choose(text, &names))
    })
}

impl Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let DeclaredForm { name, namespace, format, options, rollback, .. } = &self.form;
        write!(f, "name = {}, format = \"{format}\"", Quoted(name))?;
        for (option, value) in options {
            match value {
                OptionValue::Salt(Salt { hash, .. }) => {
                    write!(f, ", {option}{} = {hash:#018x}", Salt::SUFFIX)?
                }
                _ => write!(f, ", {option}{value}")?,
            }
        }
        if namespace != name {
            write!(f, ", namespace = {}", Quoted(namespace))?;
        }
        if let Some(key) = self.key {
            write!(f, ", key = \"{key}\"")?;
        }
        if let Some(max) = self.max_key {
            write!(f, ", max_key = {max}")?;
        }
        f.write_str(if *rollback { ", rollback" } else { "" })
    }
}

/// Writes what follows the option's name, such as ` = 8`.
impl Display for OptionValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag => Ok(()),
            Self::Text(text) => write!(f, " = {}", Quoted(text)),
            Self::Integer(value) => write!(f, " = {value}"),
            Self::Salt(_) => f.write_str(" = \"<what it was>\""),
        }
    }
}
