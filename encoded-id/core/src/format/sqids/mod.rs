//! Sqids: one number under the default blocklist.

#[cfg(feature = "sqids")]
mod blocklist;
#[cfg(feature = "sqids")]
mod tables;

use core::fmt;

use super::shared::numeric::{self, Layout, PREFIX, SEPARATOR};
use super::shared::wire::Wire;
#[cfg(feature = "sqids")]
use super::{Cause, Reading, shared::numeric::text};
use crate::key::Keys;
use crate::shape::{Chars, Shape};
use crate::spec::{KeyClass, Kind, Opt, Role, Settings, Spec};
#[cfg(feature = "sqids")]
use crate::{encoded::Encoded, key::KeyRef};

const DEFAULT_ALPHABET: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

const MIN_LENGTH: Opt = numeric::min_length(u8::MAX as u64);

const ALPHABET: Opt = numeric::alphabet(|text| {
    let is_valid = text.len() >= 3
        && text.bytes().all(|byte| byte.is_ascii_graphic())
        && Chars::of(text.as_bytes()).count() == text.len();
    if is_valid { Ok(()) } else { Err("use 3 or more ASCII characters, each once, and no spaces") }
});

const ANY_BLOCKLIST: Opt = Opt {
    name: "any_blocklist",
    help: "Also read the ids that another blocklist would have given",
    kind: Kind::Flag,
    role: Role::Leniency,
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

    const fn lengths(&self, keys: Keys) -> (usize, usize) {
        // One character picks the order of the digits, and one is kept as a separator.
        self.layout.lengths(1, self.layout.alphabet.len() - 1, keys)
    }

    pub(super) const fn shape(&self, keys: Keys, index: usize) -> Option<Shape> {
        self.layout.shape(self.lengths(keys), index)
    }

    /// Whether any text that both read is the same key to both.
    pub(crate) const fn agrees_with(&self, other: &Self) -> bool {
        // No `..`, so that a new option does not compile until it is weighed here.
        let Self { layout, any_blocklist: _, hash: _, any_length: _ } = self;
        layout.reads_same_numbers(&other.layout)
    }
}

impl Wire for Sqids {
    const SPEC: Spec = Spec {
        name: "sqids",
        options: &[ALPHABET, MIN_LENGTH, ANY_BLOCKLIST, PREFIX, SEPARATOR],
        keys: &[KeyClass::Integer],
        feature: Some("sqids"),
        label: None,
        hides_key: true,
    };

    #[cfg(feature = "sqids")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&self, key: KeyRef<'_>) -> Result<Encoded, Cause> {
        let (number, tables, buffer) = (text::number(key)?, self.tables(), &mut [0; _]);
        for offset in tables.offsets(number) {
            let body = tables.spell(number, offset, buffer);
            if !tables.blocks(body) {
                return Ok(self.layout.id(body));
            }
        }
        Err(Cause::KeyBlocked)
    }

    #[cfg(feature = "sqids")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&self, text: &str, keys: Keys) -> Result<Reading, Cause> {
        let (number, is_older) = self
            .layout
            .read(text, self.any_length, |body| self.tables().read(body, self.any_blocklist))?;
        Ok(Reading { key: text::key(number, keys)?, secret: 0, is_older })
    }

    fn describe(&self, _: Keys, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.layout.describe("Sqids", f)
    }

    fn pattern(&self, keys: Keys, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.layout.pattern(self.lengths(keys), f)
    }
}
