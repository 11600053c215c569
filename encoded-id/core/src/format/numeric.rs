//! What Hashids and Sqids have in common: a number in an alphabet of the user's choice.

use core::fmt;

use super::prefix::Prefix;
use crate::key::Keys;
use crate::message::same_text;
use crate::shape::{Chars, Shape};
use crate::spec::{Kind, Opt, Role, Rule, Settings};

pub(super) const PREFIX: Opt = Opt {
    name: "prefix",
    help: "What comes before the `_`",
    kind: Kind::Text(|text| {
        let is_valid = text.len() <= 63
            && text.starts_with(|c: char| c.is_ascii_alphabetic())
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if is_valid { Ok(()) } else { Err("use 1 to 63 of `A-Za-z0-9_`, a letter first") }
    }),
    role: Role::Meaning,
};

pub(super) const fn alphabet(rule: Rule) -> Opt {
    Opt {
        name: "alphabet",
        help: "The characters of an id",
        kind: Kind::Text(rule),
        role: Role::Meaning,
    }
}

pub(super) const fn min_length(max: u64) -> Opt {
    Opt {
        name: "min_length",
        help: "Pad ids to this length",
        kind: Kind::Integer(max),
        role: Role::Meaning,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Layout {
    pub(super) prefix: Prefix,
    pub(super) alphabet: &'static str,
    pub(super) digits: Chars,
    pub(super) min_length: usize,
}

impl Layout {
    pub(super) const fn new(settings: &Settings<'_>, default_alphabet: &'static str) -> Self {
        let given = settings.text(&alphabet(|_| Ok(())));
        let alphabet = if given.is_empty() { default_alphabet } else { given };
        let min_length = match settings.integer(&min_length(0)) {
            Some(len) => len as usize,
            None => 0,
        };
        Self {
            prefix: Prefix(settings.text(&PREFIX)),
            alphabet,
            digits: Chars::of(alphabet.as_bytes()),
            min_length,
        }
    }

    /// Padding hides no number, so this is so whatever the `min_length`.
    pub(super) const fn reads_same_numbers(&self, other: &Self) -> bool {
        same_text(self.prefix.0, other.prefix.0) && same_text(self.alphabet, other.alphabet)
    }

    /// The least and greatest length of `before` characters and a key in `base`, once padded.
    pub(super) const fn lengths(&self, before: usize, base: usize, keys: Keys) -> (usize, usize) {
        let (least, greatest) = (before + 1, before + digit_count(keys.bounds().1 as u64, base));
        (
            if least > self.min_length { least } else { self.min_length },
            if greatest > self.min_length { greatest } else { self.min_length },
        )
    }

    pub(super) const fn shape(
        &self,
        (least, greatest): (usize, usize),
        index: usize,
    ) -> Option<Shape> {
        if index == 0 {
            Some(Shape::new(self.digits, least, greatest).after(self.prefix.0))
        } else {
            None
        }
    }

    pub(super) fn describe(&self, library: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.prefix.0.is_empty() {
            write!(f, "`{}` and ", self.prefix)?;
        }
        write!(f, "a {library} id")?;
        if self.min_length > 2 {
            write!(f, " of at least {} characters", self.min_length)
        } else {
            Ok(())
        }
    }

    /// It has the characters in ASCII's order, as their own is what makes the ids hard to read.
    pub(super) fn pattern(
        &self,
        (least, greatest): (usize, usize),
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        write!(f, "{}[", self.prefix)?;
        for c in ('!'..='~').filter(|&c| self.digits.has(c)) {
            if c.is_ascii_alphanumeric() {
                write!(f, "{c}")?
            } else {
                write!(f, "\\x{:02x}", c as u8)?
            }
        }
        write!(f, "]{{{least},{greatest}}}")
    }
}

/// A base that no valid alphabet gives counts as 2.
pub(super) const fn digit_count(number: u64, base: usize) -> usize {
    match number.checked_ilog(if base < 2 { 2 } else { base as u64 }) {
        Some(log) => log as usize + 1,
        None => 1,
    }
}

/// Spreads formats over a table.
pub(super) const fn hash(seed: u32, text: &str) -> u32 {
    let (mut hash, mut bytes) = (seed, text.as_bytes());
    while let [first, rest @ ..] = bytes {
        (hash, bytes) = (hash.wrapping_mul(31).wrapping_add(*first as u32), rest);
    }
    hash
}

#[cfg(any(feature = "hashids", feature = "sqids"))]
mod text {
    use std::string::String;

    use super::Layout;
    use crate::format::Cause;
    use crate::key::{KeyRef, KeyValue, Keys};

    impl Layout {
        #[inline]
        pub(in crate::format) fn start(&self) -> String {
            let mut text = String::with_capacity(self.prefix.0.len() + self.min_length + 24);
            if !self.prefix.0.is_empty() {
                text.extend([self.prefix.0, "_"]);
            }
            text
        }

        /// What follows the prefix, if it has the right characters and one of the `lengths`.
        #[inline]
        pub(in crate::format) fn body<'a>(
            &self,
            text: &'a str,
            (least, greatest): (usize, usize),
        ) -> Result<&'a str, Cause> {
            let fits = |body: &&str| {
                (least..=greatest).contains(&body.len())
                    && body.bytes().all(|byte| self.digits.has(byte.into()))
            };
            self.prefix
                .strip(text)
                .filter(fits)
                .ok_or_else(|| self.prefix.diagnose(text, self.digits))
        }
    }

    #[inline]
    pub(in crate::format) fn number(key: KeyRef<'_>) -> Result<u64, Cause> {
        let KeyRef::Integer(key) = key else { return Err(Cause::Unsupported) };
        key.try_into().map_err(|_| Cause::KeyOutOfRange)
    }

    #[inline]
    pub(in crate::format) fn key(number: u64, keys: Keys) -> Result<KeyValue, Cause> {
        keys.contains(number.into())
            .then_some(KeyValue::Integer(number.into()))
            .ok_or(Cause::OutOfRange)
    }
}

#[cfg(any(feature = "hashids", feature = "sqids"))]
pub(super) use self::text::{key, number};

/// Every number that an id can hold, so that one past the key type is told from a wrong length.
#[cfg(any(feature = "hashids", feature = "sqids"))]
pub(super) const ALL_KEYS: Keys = Keys { ty: crate::key::KeyType::U64, max: None };
