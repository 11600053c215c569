//! What Hashids and Sqids have in common: numbers in an alphabet of the user's choice.

#[cfg(any(feature = "hashids", feature = "sqids"))]
pub(crate) mod cache;
#[cfg(any(feature = "hashids", feature = "sqids"))]
pub(crate) mod numbers;
#[cfg(any(feature = "hashids", feature = "sqids"))]
pub(crate) mod text;

use core::fmt;

use super::prefix::{self, Prefix};
use crate::key::{KeyKind, KeyParts, KeyRange, PartType};
use crate::message::same_text;
use crate::spec::{FormatOption, OptionKind, OptionRole, Rule, Settings};
use crate::text_shape::{Chars, TextShape};

pub(crate) const PREFIX: FormatOption = prefix::option(OptionRole::Meaning, |text| {
    let is_valid = text.len() <= 63
        && text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
    if is_valid { Ok(()) } else { Err("use 1 to 63 of `A-Za-z0-9_-`, a letter or digit first") }
});

pub(crate) const SEPARATOR: FormatOption = FormatOption {
    name: "separator",
    help: "What follows the prefix, in place of `_`; it may be empty",
    kind: OptionKind::Adjustment {
        of: PREFIX.name,
        default: "_",
        rule: |text, prefix| match prefix {
            None => Err("it follows a `prefix`, so add one or remove this"),
            Some(_) if text.len() <= 8 && text.bytes().all(|byte| byte.is_ascii_graphic()) => {
                Ok(())
            }
            Some(_) => Err("use up to 8 ASCII characters, and no spaces"),
        },
    },
    role: OptionRole::Meaning,
};

pub(crate) const fn alphabet(rule: Rule) -> FormatOption {
    FormatOption {
        name: "alphabet",
        help: "The characters of an id",
        kind: OptionKind::Text(rule),
        role: OptionRole::Meaning,
    }
}

pub(crate) const fn min_length(max: u64) -> FormatOption {
    FormatOption {
        name: "min_length",
        help: "Pad ids to this length",
        kind: OptionKind::Integer(max),
        role: OptionRole::Meaning,
    }
}

/// Every number that an id can hold. Lengths are checked against this, so that a number too large
/// for the key type is reported as out of range and not as a wrong length.
pub(crate) const ALL_KEYS: KeyRange = KeyRange::of(PartType::U64);

/// Hashids' `encodeHex` adds this to each six bytes, so that zeros at their start are kept.
const HEX_MARK: u64 = 1 << 48;

/// How many numbers a key is written as.
#[inline(always)]
pub(crate) const fn number_count(parts: KeyParts) -> usize {
    if parts.is(KeyKind::ObjectId) { 2 } else { parts.types().len() }
}

/// The text of an option that is compared for each id.
#[derive(Clone, Copy, Eq)]
pub(crate) struct OptionText(pub(crate) &'static str);

impl PartialEq for OptionText {
    /// Avoids `memcmp` for empty strings. Their pointer is dangling, and with AVX-512 `memcmp`
    /// takes over 100 ns to find that it need not read there.
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (self.0, other.0);
        a.len() == b.len() && (a.is_empty() || core::ptr::eq(a, b) || a == b)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) prefix: Prefix,
    pub(crate) alphabet: &'static str,
    pub(crate) digits: Chars,
    pub(crate) min_length: usize,
}

impl Layout {
    pub(crate) const fn new(
        settings: &Settings<'_>,
        default_alphabet: &'static str,
        [alphabet, min_length]: [&FormatOption; 2],
    ) -> Self {
        let given = settings.text(alphabet);
        let alphabet = if given.is_empty() { default_alphabet } else { given };
        let min_length = match settings.integer(min_length) {
            Some(len) => len as usize,
            None => 0,
        };
        Self {
            prefix: Prefix::new(settings.text(&PREFIX), settings.text(&SEPARATOR)),
            alphabet,
            digits: Chars::of(alphabet.as_bytes()),
            min_length,
        }
    }

    /// Whether a text that both layouts read holds the same number in both. `min_length` may
    /// differ, as padding does not change the number.
    pub(crate) const fn reads_same_numbers(&self, other: &Self) -> bool {
        // No `..`, so that a new option does not compile until it is handled here.
        let Self { prefix, alphabet, digits: _, min_length: _ } = self;
        prefix.0.is(&other.prefix.0) && same_text(alphabet, other.alphabet)
    }

    /// The least and greatest length of `before` characters and a key's numbers in `base`, once
    /// padded.
    pub(crate) const fn lengths(
        &self,
        before: usize,
        base: usize,
        keys: KeyRange,
    ) -> (usize, usize) {
        let (count, mut index) = (number_count(keys.parts), 0);
        // A separator follows each number but the last.
        let (mut least, mut greatest) = (before + count - 1, before + count - 1);
        while index < count {
            let (first, last) = match keys.parts.is_tuple() {
                true => (0, keys.parts.types()[index].bounds().1 as u64),
                false if keys.parts.is(KeyKind::ObjectId) => (HEX_MARK, 2 * HEX_MARK - 1),
                false => (0, keys.bounds().1 as u64),
            };
            least += digit_count(first, base);
            greatest += digit_count(last, base);
            index += 1;
        }
        (
            if least > self.min_length { least } else { self.min_length },
            if greatest > self.min_length { greatest } else { self.min_length },
        )
    }

    pub(crate) const fn shape(
        &self,
        (least, greatest): (usize, usize),
        index: usize,
    ) -> Option<TextShape> {
        if index == 0 {
            Some(TextShape::new(self.digits, least, greatest).inside(self.prefix.0))
        } else {
            None
        }
    }

    pub(crate) fn describe(&self, library: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.prefix.text().is_empty() {
            write!(f, "`{}` and ", self.prefix)?;
        }
        write!(f, "a {library} id")?;
        if self.min_length > 2 {
            write!(f, " of at least {} characters", self.min_length)
        } else {
            Ok(())
        }
    }

    /// Sorts the characters, so that a published schema does not reveal the alphabet's order.
    pub(crate) fn pattern(
        &self,
        (least, greatest): (usize, usize),
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        self.prefix.0.pattern('[', f)?;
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

/// How many digits `number` has in `base`. A base below 2, which only an invalid alphabet gives,
/// counts as 2.
pub(crate) const fn digit_count(number: u64, base: usize) -> usize {
    match number.checked_ilog(if base < 2 { 2 } else { base as u64 }) {
        Some(log) => log as usize + 1,
        None => 1,
    }
}

/// Picks a format's slot in a `FormatCache`.
pub(crate) const fn hash(seed: u32, text: &str) -> u32 {
    let (mut hash, mut bytes) = (seed, text.as_bytes());
    while let [first, rest @ ..] = bytes {
        (hash, bytes) = (hash.wrapping_mul(31).wrapping_add(*first as u32), rest);
    }
    hash
}
