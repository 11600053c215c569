//! TypeID 0.3: a UUID in 26 characters of Crockford's base32, after a prefix.

use core::fmt;

use super::shared::prefix::{self, Prefix};
use super::shared::wire::WireFormat;
#[cfg(feature = "uuid")]
use super::{Cause, Decoded};
use crate::key::{KeyKind, KeyRange, PartType};
use crate::spec::{FormatOption, FormatSpec, OptionRole, Settings, Tuples};
use crate::text_shape::{Chars, TextShape};
#[cfg(feature = "uuid")]
use crate::{encoded::Encoded, key::KeyRef, key::KeyValue};

const ALPHABET: &[u8] = b"0123456789abcdefghjkmnpqrstvwxyz";
const LEN: usize = 26;

const PREFIX: FormatOption = prefix::option(OptionRole::Meaning, |text| {
    let is_valid = text.len() <= 63
        && text.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'_'))
        && text.trim_matches('_') == text;
    if is_valid { Ok(()) } else { Err("use 1 to 63 of `a-z_`, a letter first and last") }
});

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TypeId {
    prefix: Prefix,
}

impl TypeId {
    pub(super) const fn new(settings: &Settings<'_>) -> Self {
        Self { prefix: Prefix::new(settings.text(&PREFIX), "_") }
    }

    pub(super) const fn shape(&self, _: KeyRange, index: usize) -> Option<TextShape> {
        if index == 0 {
            Some(TextShape::new(Chars::of(ALPHABET), LEN, LEN).inside(self.prefix.0))
        } else {
            None
        }
    }
}

impl WireFormat for TypeId {
    const SPEC: FormatSpec = FormatSpec {
        name: "typeid",
        options: &[PREFIX],
        keys: &[KeyKind::Uuid],
        tuples: Tuples::None,
        default_key: PartType::Uuid,
        feature: Some("uuid"),
        label: None,
        hides_key: false,
    };

    #[cfg(feature = "uuid")]
    #[inline(always)]
    fn write(&self, key: KeyRef<'_>) -> Result<Encoded, Cause> {
        let KeyRef::Uuid(key) = key else { return Err(Cause::Unsupported) };
        Ok(Encoded::prefixed(self.prefix.text(), base32::write(key.as_u128())))
    }

    #[cfg(feature = "uuid")]
    #[inline(always)]
    fn read(&self, text: &str, _: KeyRange) -> Result<Decoded, Cause> {
        let malformed = || self.prefix.diagnose(text, Chars::of(ALPHABET));
        let body = self
            .prefix
            .0
            .strip(text)
            .and_then(|body| body.as_bytes().try_into().ok())
            .ok_or_else(malformed)?;
        match base32::read(body).ok_or_else(malformed)? {
            // The 26 characters have room for two more bits.
            _ if body[0] > b'7' => Err(Cause::OutOfRange),
            bits => Ok(KeyValue::Uuid(uuid::Uuid::from_u128(bits)).into()),
        }
    }

    fn describe(&self, _: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.prefix.text() {
            "" => f.write_str("a TypeID with no prefix"),
            _ => write!(f, "a TypeID that starts with `{}`", self.prefix),
        }
    }

    fn pattern(&self, _: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[0-7][0-9a-hjkmnp-tv-z]{{25}}", self.prefix)
    }
}

#[cfg(feature = "uuid")]
mod base32 {
    use super::{ALPHABET, LEN};
    use crate::format::shared::digits::{digit_pairs, digit_values};

    static PAIRS: [u16; 32 * 32] = digit_pairs(ALPHABET);
    static VALUES: [i8; 256] = digit_values(ALPHABET);

    #[inline(always)]
    pub(super) fn write(bits: u128) -> [u8; LEN] {
        let mut text = [0; LEN];
        for (index, pair) in text.as_chunks_mut().0.iter_mut().rev().enumerate() {
            *pair = PAIRS[(bits >> (10 * index)) as usize & 0x3ff].to_le_bytes();
        }
        text
    }

    #[inline(always)]
    pub(super) fn read(text: &[u8; LEN]) -> Option<u128> {
        // A byte that is no digit leaves its part negative.
        let part = |digits: &[u8]| {
            digits.iter().fold(0, |bits, &byte| bits << 5 | i64::from(VALUES[usize::from(byte)]))
        };
        let [high, middle, low] = [part(&text[..8]), part(&text[8..17]), part(&text[17..])];
        (high | middle | low >= 0)
            .then_some((high as u128) << 90 | (middle as u128) << 45 | low as u128)
    }
}
