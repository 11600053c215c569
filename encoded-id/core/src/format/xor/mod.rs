//! Formation's ids: the key XOR the zero-point, big-endian, in base64url.
//!
//! The base64 is our own because it is only ever 4 or 8 bytes. The tests compare it with the
//! `base64` crate.

mod ranges;

use core::fmt;

pub use self::ranges::{first_overlap, ranges_overlap};
use super::Format;
use super::shared::cause::{Cause, is_number};
use super::shared::digits::{digit_pairs, digit_values};
use super::shared::wire::{Decoded, WireFormat};
use crate::encoded::Encoded;
use crate::key::{KeyKind, KeyParts, KeyRange, KeyRef, KeyValue, PartType};
use crate::message::Message;
use crate::spec::{FormatOption, FormatSpec, Label, OptionKind, OptionRole, Settings, Tuples};
use crate::text_shape::{BASE64URL as ALPHABET, Chars, TextShape};

const PADDED: FormatOption = FormatOption {
    name: "padded",
    help: "End ids with `=` padding",
    kind: OptionKind::Flag,
    role: OptionRole::Spelling,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Xor {
    pub digest: u64,
    pub padded: bool,
}

impl Xor {
    pub(super) const fn new(settings: &Settings<'_>) -> Self {
        Self { digest: settings.digest, padded: settings.flag(&PADDED) }
    }

    pub(super) const fn shape(&self, keys: KeyRange, index: usize) -> Option<TextShape> {
        let (len, last): (_, &[u8]) = match index {
            0 => (6, b"AQgw"),
            1 => (8, b"="),
            2 if keys.reach_wide() => (11, b"AEIMQUYcgkosw048"),
            3 if keys.reach_wide() => (12, b"="),
            _ => return None,
        };
        Some(TextShape::new(Chars::PADDED_BASE64URL, len, len).ending_in(last))
    }

    /// Why these ids overlap those of `other`, given that their shapes meet. `None` if the key
    /// ranges keep them apart.
    pub(crate) const fn overlap_with(
        &self,
        name: &str,
        keys: KeyRange,
        (other_name, other, other_keys): (&str, &Format, KeyRange),
    ) -> Option<Message> {
        let reason = match (other, (keys.max, other_keys.max)) {
            (Format::Xor(other), (Some(max), Some(other_max)))
                if !ranges_overlap(self.digest, max, other.digest, other_max) =>
            {
                return None;
            }
            (Format::Xor(other), _) => {
                let start = [
                    "the `xor` ids of \"",
                    name,
                    "\" and \"",
                    other_name,
                    "\" overlap; set `max_key` below ",
                ];
                let message = Message::new(&start).number(first_overlap(self.digest, other.digest));
                return Some(message.text(" to part them, or keep the old name"));
            }
            (Format::Raw(_), _) if ranges::may_be_decimal(self.digest, keys) => {
                "an 11-digit number is also a wide `xor` id; set `max_key` below 10000000000"
            }
            (Format::Global(global), _)
                if ranges::may_be_global(self.digest, &global.frame, keys) =>
            {
                "a global id with so short a namespace or template is also an `xor` id; set a \
                 `max_key`, or a lower one"
            }
            _ => return None,
        };
        Some(Message::new(&[reason]))
    }
}

impl WireFormat for Xor {
    const SPEC: FormatSpec = FormatSpec {
        name: "xor",
        options: &[PADDED],
        keys: &[KeyKind::Integer],
        tuples: Tuples::None,
        default_key: PartType::I64,
        feature: None,
        label: Some(Label::Name),
        hides_key: true,
    };

    #[inline(always)]
    fn write(&self, key: KeyRef<'_>) -> Result<Encoded, Cause> {
        let KeyRef::Integer(key) = key else { return Err(Cause::Unsupported) };
        Ok(write(self.digest, self.padded, key))
    }

    #[inline(always)]
    fn read(&self, text: &str, keys: KeyRange) -> Result<Decoded, Cause> {
        read(self.digest, text, keys).map(|key| KeyValue::Integer(key).into())
    }

    fn describe(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "6{} characters of base64url", if keys.reach_wide() { " or 11" } else { "" })
    }

    fn pattern(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let wide = if keys.reach_wide() { "|[A-Za-z0-9_-]{10}[AEIMQUYcgkosw048]=?" } else { "" };
        write!(f, "[A-Za-z0-9_-]{{5}}[AQgw](?:==)?{wide}")
    }
}

static PAIRS: [u16; 64 * 64] = digit_pairs(ALPHABET);
static SEXTETS: [i8; 256] = digit_values(ALPHABET);

#[inline(always)]
fn write(digest: u64, padded: bool, key: i128) -> Encoded {
    let pair = |bits: u64| u64::from(PAIRS[bits as usize & 0xfff]);
    let pad = u64::from(b'=');
    if let Ok(key) = i32::try_from(key) {
        let bits = u64::from(key as u32 ^ digest as u32);
        let text = pair(bits >> 20) | pair(bits >> 8) << 16 | pair((bits & 0xff) << 4) << 32;
        let text = text | pad << 48 | pad << 56;
        Encoded::inline(text.to_le_bytes(), if padded { 8 } else { 6 })
    } else {
        let bits = key as u64 ^ digest;
        let head = pair(bits >> 52)
            | pair(bits >> 40) << 16
            | pair(bits >> 28) << 32
            | pair(bits >> 16) << 48;
        let tail = pair(bits >> 4) | (pair(bits << 8) & 0xff) << 16 | pad << 24;
        let text = u128::from(head) | u128::from(tail) << 64;
        Encoded::inline(text.to_le_bytes(), if padded { 12 } else { 11 })
    }
}

#[inline(always)]
fn read(digest: u64, text: &str, keys: KeyRange) -> Result<i128, Cause> {
    let bytes = text.as_bytes();
    if let Some((body, [] | [b'=', b'='])) = bytes.split_first_chunk::<6>() {
        let bits = sextets(body);
        // One test for a foreign character (the sign) and for the four spare bits.
        if bits & (i64::MIN | 0xf) == 0 {
            let key = i128::from(((bits >> 4) as u32 ^ digest as u32) as i32);
            return if keys.contains(key) { Ok(key) } else { Err(Cause::OutOfRange) };
        }
    }
    if keys.reach_wide() {
        read_wide(digest, text, keys)
    } else {
        Err(diagnose_not_narrow(digest, text, keys.parts))
    }
}

/// Why `text` is refused by an entity without wide keys. Out of line, so that such an entity
/// inlines only the code for narrow ids.
#[cold]
#[inline(never)]
fn diagnose_not_narrow(digest: u64, text: &str, parts: KeyParts) -> Cause {
    read_wide(digest, text, KeyRange { parts, max: Some(0) }).err().unwrap_or(Cause::OutOfRange)
}

#[inline]
fn read_wide(digest: u64, text: &str, keys: KeyRange) -> Result<i128, Cause> {
    let Some((body, [last] | [last, b'='])) = text.as_bytes().split_first_chunk::<10>() else {
        return Err(diagnose(text));
    };
    let (head, last) = (sextets(body), sextets(&[*last]));
    if head < 0 || last & (i64::MIN | 0x3) != 0 {
        return Err(diagnose(text));
    }
    let key = keys.wide_value(((head as u64) << 4 | last as u64 >> 2) ^ digest);
    if i32::try_from(key).is_ok() {
        Err(Cause::WideSpelling)
    } else if keys.contains(key) {
        Ok(key)
    } else if is_number(text) {
        Err(Cause::RawNumber)
    } else {
        Err(Cause::OutOfRange)
    }
}

/// The bits of up to ten characters, or a negative number if one is not in the alphabet.
#[inline(always)]
fn sextets<const N: usize>(text: &[u8; N]) -> i64 {
    text.iter().fold(0, |bits, &byte| bits << 6 | i64::from(SEXTETS[usize::from(byte)]))
}

#[cold]
fn diagnose(text: &str) -> Cause {
    match Cause::check_size(text) {
        Ok(()) => Cause::not_base64url(text, |len| len == 6 || len == 11),
        Err(cause) => cause,
    }
}
