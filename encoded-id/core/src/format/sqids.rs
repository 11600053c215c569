//! Sqids: one number under the default blocklist, through the official crate.

use core::fmt;

use super::numeric::{self, Layout, PREFIX};
use super::wire::Wire;
#[cfg(feature = "sqids")]
use super::{Cause, Reading, Ring, prepared::Prepared};
use crate::key::Keys;
use crate::shape::{Chars, Shape};
use crate::spec::{KeyClass, Opt, Settings, Spec};
#[cfg(feature = "sqids")]
use crate::{encoded::Encoded, key::KeyRef};

const DEFAULT_ALPHABET: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

const ALPHABET: Opt = numeric::alphabet(|text| {
    let is_valid = text.len() >= 3
        && text.bytes().all(|byte| byte.is_ascii_graphic())
        && Chars::of(text.as_bytes()).count() == text.len();
    if is_valid { Ok(()) } else { Err("use 3 or more ASCII characters, each once, and no spaces") }
});

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sqids {
    layout: Layout,
    hash: u32,
}

impl Sqids {
    pub(super) const fn new(settings: &Settings<'_>) -> Self {
        let layout = Layout::new(settings, DEFAULT_ALPHABET);
        Self { layout, hash: numeric::hash(layout.min_length as u32, layout.alphabet) }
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
        self.layout.reads_same_numbers(&other.layout)
    }

    #[cfg(feature = "sqids")]
    fn coder(&self) -> Result<&'static sqids::Sqids, Cause> {
        static CODERS: Prepared<(&str, usize), sqids::Sqids> = Prepared::new();
        let Layout { alphabet, min_length, .. } = self.layout;
        CODERS.get(&(alphabet, min_length), self.hash, || {
            let builder = sqids::Sqids::builder().alphabet(alphabet.chars().collect());
            builder.min_length(min_length as u8).build().map_err(|_| Cause::Unsupported)
        })
    }
}

impl Wire for Sqids {
    const SPEC: Spec = Spec {
        name: "sqids",
        options: &[ALPHABET, numeric::min_length(u8::MAX as u64), PREFIX],
        keys: &[KeyClass::Integer],
        feature: Some("sqids"),
        label: None,
        hides_key: true,
    };

    #[cfg(feature = "sqids")]
    fn write(&self, key: KeyRef<'_>, _: Option<&Ring>) -> Result<Encoded, Cause> {
        let body = self.coder()?.encode(&[numeric::number(key)?]).map_err(|_| Cause::KeyBlocked)?;
        Ok(Encoded::heap(self.layout.start() + &body))
    }

    #[cfg(feature = "sqids")]
    fn read(&self, text: &str, keys: Keys, _: Option<&Ring>) -> Result<Reading, Cause> {
        // The crate takes time in the square of the length, so that is checked first.
        let (body, coder) =
            (self.layout.body(text, self.lengths(numeric::ALL_KEYS))?, self.coder()?);
        let numbers = coder.decode(body);
        // It reads many spellings of a number, and skips one that overflows.
        match (coder.encode(&numbers).is_ok_and(|own| own == body), &numbers[..]) {
            (true, &[number]) => numeric::key(number, keys).map(Reading::from),
            (true, _) => Err(Cause::SeveralNumbers),
            (false, _) => Err(Cause::NeverIssued),
        }
    }

    fn describe(&self, _: Keys, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.layout.describe("Sqids", f)
    }

    fn pattern(&self, keys: Keys, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.layout.pattern(self.lengths(keys), f)
    }
}
