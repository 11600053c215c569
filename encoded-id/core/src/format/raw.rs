//! The key itself as text, which `base64url` and `global` then wrap.

#[cfg(feature = "alloc")]
use alloc::string::String;

use super::cause::{Cause, is_number};
use crate::encoded::Encoded;
use crate::key::{KeyRef, KeyType, KeyValue, Keys};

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
    }
}

/// Lends the key's text to `wrap` without allocating.
#[cfg(feature = "alloc")]
#[inline]
pub fn with_text(
    key: KeyRef<'_>,
    wrap: impl FnOnce(&str) -> Result<Encoded, Cause>,
) -> Result<Encoded, Cause> {
    match key {
        KeyRef::Text(key) => wrap(key),
        _ => wrap(&write(key)?),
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
pub fn read(text: &str, keys: Keys) -> Result<KeyValue, Cause> {
    Cause::check_size(text)?;
    match keys.ty {
        #[cfg(feature = "alloc")]
        KeyType::String => Ok(KeyValue::Text(text.into())),
        #[cfg(feature = "uuid")]
        KeyType::Uuid => read_uuid(text),
        ty if KeyType::is_integer(ty) => read_integer(text, keys).map(KeyValue::Integer),
        _ => Err(Cause::Unsupported),
    }
}

/// As [`read`], but a string key keeps the allocation.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn read_owned(text: String, keys: Keys) -> Result<KeyValue, Cause> {
    match keys.ty {
        KeyType::String => Ok(KeyValue::Text(text)),
        _ => read(&text, keys),
    }
}

#[inline]
fn read_integer(text: &str, keys: Keys) -> Result<i128, Cause> {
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
    let canonical = text.len() == uuid::fmt::Hyphenated::LENGTH
        && !text.bytes().any(|byte| byte.is_ascii_uppercase());
    match uuid::Uuid::try_parse(text) {
        Ok(key) if canonical => Ok(KeyValue::Uuid(key)),
        _ => Err(stray_space(text).unwrap_or(Cause::NotUuid)),
    }
}

fn stray_space(text: &str) -> Option<Cause> {
    Cause::stray_character(text, |c| !c.is_whitespace())
}
