//! What a format says about itself, to the derive, the lock and the command line alike.

use crate::key::{KeyKind, KeyParts, PartType};
use crate::message::same_text;

pub struct FormatSpec {
    /// As in `format = "..."`.
    pub name: &'static str,
    pub options: &'static [FormatOption],
    pub keys: &'static [KeyKind],
    pub tuples: Tuples,
    /// The key type of a form that comes from flags or a line of options, and has no `key`.
    pub default_key: PartType,
    /// The feature of `encoded-id` that it needs.
    pub feature: Option<&'static str>,
    /// Whether its ids depend on the form's name, on its namespace, or on neither.
    pub label: Option<Label>,
    /// Whether the id is meant to hide the key, so that a global id must wrap the id instead.
    pub hides_key: bool,
}

/// Which tuples a format takes.
#[derive(Clone, Copy)]
pub enum Tuples {
    None,
    OfIntegers,
    /// A string could hold the text that ends it, so only the last part may be one.
    StringLast,
    Any,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Name,
    Namespace,
}

/// An option of a format.
pub struct FormatOption {
    pub name: &'static str,
    /// For the command line's `--help`.
    pub help: &'static str,
    pub kind: OptionKind,
    pub role: OptionRole,
}

/// Checks a text. Its error says what to write instead.
pub type Rule = fn(&str) -> Result<(), &'static str>;

#[derive(Clone, Copy)]
pub enum OptionKind {
    Flag,
    Text(Rule),
    /// A text that adjusts the option named `of`, as `separator` adjusts `prefix`. It may be empty.
    /// Giving the `default` is the same as leaving the option out. `rule` gets the values of both
    /// options.
    Adjustment {
        of: &'static str,
        default: &'static str,
        rule: fn(&str, Option<&str>) -> Result<(), &'static str>,
    },
    /// A text that the lock holds only as a hash.
    Salt,
    /// An integer from 0 up to this maximum.
    Integer(u64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OptionRole {
    /// Changes which spelling is written, while all are still read, as `padded` does.
    Spelling,
    /// Makes more spellings readable and changes none that is written, as `any_blocklist` does.
    Leniency,
    /// Changes the ids, as `alphabet` does.
    Meaning,
    /// Changes the ids, and must be given. The text is the reason, for the error message.
    Required(&'static str),
}

impl OptionRole {
    /// Whether forms that differ in such an option have different ids.
    pub fn changes_ids(self) -> bool {
        matches!(self, Self::Meaning | Self::Required(_))
    }
}

/// The value of an option.
#[derive(Clone, Copy)]
pub enum Setting {
    Flag,
    Text(&'static str),
    Integer(u64),
    /// A salt of which only this hash is known.
    SaltHash(u64),
}

/// All that a format is made from.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    /// The first 8 bytes of the SHA-256 of the name, little-endian.
    pub digest: u64,
    pub namespace: &'static str,
    pub options: &'a [(&'static str, Setting)],
}

impl FormatSpec {
    pub const fn takes(&self, parts: KeyParts) -> bool {
        if let [earlier @ .., _] = parts.types()
            && parts.is_tuple()
        {
            return match self.tuples {
                Tuples::None => false,
                Tuples::OfIntegers => parts.count(KeyKind::Integer) == parts.types().len(),
                Tuples::StringLast => KeyParts::new(earlier).count(KeyKind::String) == 0,
                Tuples::Any => true,
            };
        }
        let mut kinds = self.keys;
        while let [first, rest @ ..] = kinds {
            if parts.is(*first) {
                return true;
            }
            kinds = rest;
        }
        false
    }

    pub const fn has(&self, name: &str) -> bool {
        let mut options = self.options;
        while let [first, rest @ ..] = options {
            if same_text(first.name, name) {
                return true;
            }
            options = rest;
        }
        false
    }

    pub fn option(&self, name: &str) -> Option<&'static FormatOption> {
        self.options.iter().find(|option| option.name == name)
    }
}

impl Settings<'_> {
    const fn get(&self, option: &FormatOption) -> Option<Setting> {
        let mut options = self.options;
        while let [(name, setting), rest @ ..] = options {
            if same_text(name, option.name) {
                return Some(*setting);
            }
            options = rest;
        }
        None
    }

    pub(crate) const fn flag(&self, option: &FormatOption) -> bool {
        self.get(option).is_some()
    }

    pub(crate) const fn integer(&self, option: &FormatOption) -> Option<u64> {
        if let Some(Setting::Integer(value)) = self.get(option) { Some(value) } else { None }
    }

    pub(crate) const fn salt_hash(&self, option: &FormatOption) -> Option<u64> {
        if let Some(Setting::SaltHash(hash)) = self.get(option) { Some(hash) } else { None }
    }

    /// The option's text. If it is not given, its default, or else the empty string.
    pub(crate) const fn text(&self, option: &FormatOption) -> &'static str {
        match (self.get(option), option.kind) {
            (Some(Setting::Text(text)), _) | (_, OptionKind::Adjustment { default: text, .. }) => {
                text
            }
            _ => "",
        }
    }
}
