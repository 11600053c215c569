//! The text of a key that is no tuple.

use crate::encoded::Encoded;
use crate::format::shared::cause::{Cause, is_number};
use crate::format::shared::digits::digit_values;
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
    const PAIRS: [usize; 16] = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
    let digits = <&[u8; 36]>::try_from(text.as_bytes()).ok();
    let digits = digits.filter(|digits| [8, 13, 18, 23].iter().all(|&at| digits[at] == b'-'));
    let key =
        digits.and_then(|digits| hex_bytes(|index| [0, 1].map(|at| digits[PAIRS[index] + at])));
    let key = key.map(uuid::Uuid::from_bytes).map(KeyValue::Uuid);
    key.ok_or_else(|| stray_space(text).unwrap_or(Cause::NotUuid))
}

fn read_object_id(text: &str) -> Result<KeyValue, Cause> {
    let digits = <&[u8; 24]>::try_from(text.as_bytes()).ok();
    let key = digits.and_then(|digits| hex_bytes(|index| digits.as_chunks().0[index]));
    key.map(KeyValue::ObjectId).ok_or_else(|| stray_space(text).unwrap_or(Cause::NotObjectId))
}

/// Reads either letter case, as Apple's and Microsoft's clients write a UUID in capitals. It has no
/// branch for a digit, which a processor could not predict.
#[inline(always)]
fn hex_bytes<const N: usize>(pair: impl Fn(usize) -> [u8; 2]) -> Option<[u8; N]> {
    static VALUES: [i8; 256] = {
        let mut values = digit_values(b"0123456789abcdef");
        let mut capital = b'A';
        while capital <= b'F' {
            values[capital as usize] = values[capital.to_ascii_lowercase() as usize];
            capital += 1;
        }
        values
    };
    let value = |digit: u8| VALUES[usize::from(digit)];
    let (mut bytes, mut signs) = ([0; N], 0);
    for (index, byte) in bytes.iter_mut().enumerate() {
        let [high, low] = pair(index).map(value);
        signs |= high | low;
        *byte = (high << 4 | low).cast_unsigned();
    }
    (signs >= 0).then_some(bytes)
}

fn stray_space(text: &str) -> Option<Cause> {
    Cause::stray_character(text, |c| !c.is_whitespace())
}
