//! The text of a key that is no tuple.

use crate::encoded::Encoded;
use crate::format::shared::cause::{Cause, is_number};
use crate::key::{KeyKind, KeyRange, KeyRef, KeyValue};

#[inline(always)]
pub fn write(key: KeyRef<'_>) -> Result<Encoded, Cause> {
    match key {
        KeyRef::Integer(key) => Ok(decimal(key)),
        #[cfg(feature = "alloc")]
        KeyRef::Text(key) => Ok(Encoded::heap(key.into())),
        #[cfg(not(feature = "alloc"))]
        KeyRef::Text(_) => Err(Cause::Unsupported),
        #[cfg(feature = "uuid")]
        KeyRef::Uuid(key) => {
            let mut text = [0; uuid::fmt::Hyphenated::LENGTH];
            let len = key.hyphenated().encode_lower(&mut text).len();
            Ok(Encoded::inline(text, len))
        }
        KeyRef::ObjectId(key) => {
            let nibble = |index: usize| key[index / 2] >> (4 - index % 2 * 4) & 15;
            let digit = |index| b"0123456789abcdef"[usize::from(nibble(index))];
            Ok(Encoded::inline::<24>(core::array::from_fn(digit), 24))
        }
        KeyRef::Tuple(_) => Err(Cause::KeyOfAnotherType),
    }
}

#[inline]
fn decimal(key: i128) -> Encoded {
    let mut buffer = itoa::Buffer::new();
    let digits = match i64::try_from(key) {
        Ok(key) => buffer.format(key),
        Err(_) => buffer.format(key as u64),
    };
    let mut text = [0; 24];
    text[..digits.len()].copy_from_slice(digits.as_bytes());
    Encoded::inline(text, digits.len())
}

#[inline]
pub fn read(text: &str, keys: KeyRange) -> Result<KeyValue, Cause> {
    Cause::check_size(text)?;
    match keys.parts.first().kind() {
        KeyKind::Integer => read_integer(text, keys).map(KeyValue::Integer),
        #[cfg(feature = "alloc")]
        KeyKind::String => Ok(KeyValue::Text(text.into())),
        #[cfg(not(feature = "alloc"))]
        KeyKind::String => Err(Cause::Unsupported),
        #[cfg(feature = "uuid")]
        KeyKind::Uuid => read_uuid(text),
        #[cfg(not(feature = "uuid"))]
        KeyKind::Uuid => Err(Cause::Unsupported),
        KeyKind::ObjectId => read_object_id(text),
    }
}

#[inline]
fn read_integer(text: &str, keys: KeyRange) -> Result<i128, Cause> {
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    let canonical = text == "0" || matches!(digits.as_bytes(), [b'1'..=b'9', ..]);
    match digits.parse::<u64>().map(|magnitude| sign * i128::from(magnitude)) {
        Ok(key) if canonical && keys.contains(key) => Ok(key),
        _ if canonical && is_number(text) => Err(Cause::OutOfRange),
        _ => Err(stray_space(text).unwrap_or(Cause::NotDecimal)),
    }
}

#[cfg(feature = "uuid")]
fn read_uuid(text: &str) -> Result<KeyValue, Cause> {
    // Apple's and Microsoft's clients write it in upper case.
    let canonical = text.len() == uuid::fmt::Hyphenated::LENGTH;
    match uuid::Uuid::try_parse(text) {
        Ok(key) if canonical => Ok(KeyValue::Uuid(key)),
        _ => Err(stray_space(text).unwrap_or(Cause::NotUuid)),
    }
}

fn read_object_id(text: &str) -> Result<KeyValue, Cause> {
    let read = || {
        let (digits, mut key) = (<&[u8; 24]>::try_from(text.as_bytes()).ok()?, [0; 12]);
        for (index, &digit) in digits.iter().enumerate() {
            key[index / 2] = key[index / 2] << 4 | char::from(digit).to_digit(16)? as u8;
        }
        Some(KeyValue::ObjectId(key))
    };
    read().ok_or_else(|| stray_space(text).unwrap_or(Cause::NotObjectId))
}

fn stray_space(text: &str) -> Option<Cause> {
    Cause::stray_character(text, |c| !c.is_whitespace())
}
