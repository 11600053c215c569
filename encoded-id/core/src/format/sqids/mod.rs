//! Sqids, under the default blocklist.

#[cfg(feature = "sqids")]
mod blocklist;
#[cfg(feature = "sqids")]
mod lookup;

use core::fmt;

use super::shared::numeric::{self, Layout, PREFIX, SEPARATOR};
use super::shared::wire::WireFormat;
#[cfg(feature = "sqids")]
use super::{Cause, Decoded, shared::numeric::numbers, shared::numeric::text};
use crate::key::{KeyKind, KeyRange, PartType};
use crate::spec::{FormatOption, FormatSpec, OptionKind, OptionRole, Settings, Tuples};
use crate::text_shape::{Chars, TextShape};
#[cfg(feature = "sqids")]
use crate::{encoded::Encoded, key::KeyRef};

pub const DEFAULT_ALPHABET: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

/// The length of the shortest id without padding: one character to pick the digits, and one digit.
pub const SHORTEST: usize = 2;

const MIN_LENGTH: FormatOption = numeric::min_length(u8::MAX as u64);

const ALPHABET: FormatOption = numeric::alphabet(|text| {
    let is_valid = text.len() >= 3
        && text.bytes().all(|byte| byte.is_ascii_graphic())
        && Chars::of(text.as_bytes()).count() == text.len();
    if is_valid { Ok(()) } else { Err("use 3 or more ASCII characters, each once, and no spaces") }
});

const ANY_BLOCKLIST: FormatOption = FormatOption {
    name: "any_blocklist",
    help: "Also read the ids that another blocklist would have given",
    kind: OptionKind::Flag,
    role: OptionRole::Leniency,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sqids {
    layout: Layout,
    any_blocklist: bool,
    hash: u32,
    /// The least and greatest length that any number has.
    any_length: (usize, usize),
}

impl Sqids {
    pub(super) const fn new(settings: &Settings<'_>) -> Self {
        let layout = Layout::new(settings, DEFAULT_ALPHABET, [&ALPHABET, &MIN_LENGTH]);
        let hash = numeric::hash(layout.min_length as u32, layout.alphabet);
        let any_blocklist = settings.flag(&ANY_BLOCKLIST);
        let this = Self { layout, any_blocklist, hash, any_length: (0, 0) };
        Self { any_length: this.lengths(numeric::ALL_KEYS), ..this }
    }

    const fn lengths(&self, keys: KeyRange) -> (usize, usize) {
        // One character picks the order of the digits, and one is kept as a separator.
        self.layout.lengths(1, self.layout.alphabet.len() - 1, keys)
    }

    pub(super) const fn shape(&self, keys: KeyRange, index: usize) -> Option<TextShape> {
        self.layout.shape(self.lengths(keys), index)
    }

    /// Whether any text that both read is the same key to both.
    pub(crate) const fn agrees_with(&self, other: &Self) -> bool {
        // No `..`, so that a new option does not compile until it is handled here.
        let Self { layout, any_blocklist: _, hash: _, any_length: _ } = self;
        layout.reads_same_numbers(&other.layout)
    }
}

impl WireFormat for Sqids {
    const SPEC: FormatSpec = FormatSpec {
        name: "sqids",
        options: &[ALPHABET, MIN_LENGTH, ANY_BLOCKLIST, PREFIX, SEPARATOR],
        keys: &[KeyKind::Integer],
        tuples: Tuples::OfIntegers,
        default_key: PartType::I64,
        feature: Some("sqids"),
        label: None,
        hides_key: true,
    };

    #[cfg(feature = "sqids")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&self, key: KeyRef<'_>) -> Result<Encoded, Cause> {
        if !matches!(key, KeyRef::Integer(_)) {
            return self.write_several(key);
        }
        self.write_numbers(&[numbers::number(key)?], &mut [0; text::MAX_DIGITS])
    }

    #[cfg(feature = "sqids")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&self, text: &str, keys: KeyRange) -> Result<Decoded, Cause> {
        if !keys.parts.is_integer() {
            return self.read_several(text, keys);
        }
        let mut numbers = [0];
        let is_older = self.layout.read(
            text,
            self.any_length,
            #[inline(always)]
            |body| self.lookup(1).read(body, &mut numbers, self.any_blocklist),
        )?;
        Ok(Decoded { key: numbers::key(numbers[0], keys)?, secret: 0, is_older })
    }

    fn describe(&self, _: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.layout.describe("Sqids", f)
    }

    fn pattern(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.layout.pattern(self.lengths(keys), f)
    }
}

#[cfg(feature = "sqids")]
impl Sqids {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_numbers(&self, numbers: &[u64], buffer: &mut [u8]) -> Result<Encoded, Cause> {
        let lookup = self.lookup(numbers.len());
        for offset in lookup.offsets(numbers) {
            let body = lookup.spell(numbers, offset, buffer);
            if !lookup.blocks(body) {
                return Ok(self.layout.id(body));
            }
        }
        Err(Cause::KeyBlocked)
    }

    fn write_several(&self, key: KeyRef<'_>) -> Result<Encoded, Cause> {
        let numbers = &mut numbers::Numbers::default();
        self.write_numbers(numbers::several(key, numbers)?, &mut [0; text::MAX_SEVERAL])
    }

    fn read_several(&self, text: &str, keys: KeyRange) -> Result<Decoded, Cause> {
        let count = numeric::number_count(keys.parts);
        let numbers = &mut numbers::Numbers::default()[..count];
        let read = |body: &_| self.lookup(count).read(body, numbers, self.any_blocklist);
        let is_older =
            self.layout.read(text, text::several_lengths(self.any_length, count), read)?;
        Ok(Decoded { key: numbers::key_of_several(numbers, keys)?, secret: 0, is_older })
    }
}
