//! Writes and reads the parts of these ids.

use super::Layout;
use crate::encoded::Encoded;
use crate::format::Cause;
use crate::key::{KeyRef, KeyValue, Keys};

/// Room for any number in base 2.
pub(in crate::format) type Digits = [u8; 64];

/// What follows the prefix, in parts. Some are empty.
pub(in crate::format) type Body<'a> = [&'a [u8]; 6];

/// Whether `text` is the parts of `body`, one after the other.
#[inline(always)]
pub(in crate::format) fn is_body(mut text: &[u8], body: Body) -> bool {
    // A loop, as the parts are short and some are empty: see `OptionText`.
    let starts_with = |part: &[u8]| {
        let head = text.split_off(..part.len());
        head.is_some_and(|head| head.iter().zip(part).all(|(a, b)| a == b))
    };
    body.into_iter().all(starts_with) && text.is_empty()
}

impl Layout {
    /// The id that has `body` after its prefix.
    #[inline(always)]
    pub(in crate::format) fn id(&self, [a, b, c, d, e, f]: Body) -> Encoded {
        let [prefix, separator] = self.prefix.0.before;
        Encoded::joined([prefix.as_bytes(), separator.as_bytes(), a, b, c, d, e, f])
    }

    /// What follows the prefix, if it has the right characters and one of the `lengths`.
    #[inline(always)]
    pub(in crate::format) fn body<'a>(
        &self,
        text: &'a str,
        (least, greatest): (usize, usize),
    ) -> Result<&'a [u8], Cause> {
        let fits = |body: &&[u8]| {
            (least..=greatest).contains(&body.len())
                && body.iter().all(|&byte| self.digits.has(byte.into()))
        };
        let body = self.prefix.0.strip(text).map(str::as_bytes);
        body.filter(fits).ok_or_else(|| self.prefix.diagnose(text, self.digits))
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

/// A number of digits, which is below 128.
#[derive(Clone, Copy)]
pub(in crate::format) struct Base {
    value: u64,
    reciprocal: u64,
}

impl Base {
    pub(in crate::format) fn new(value: usize) -> Self {
        Self { value: value as u64, reciprocal: u64::MAX / value as u64 + 1 }
    }

    /// Multiplying is faster, and exact while the number times the base fits 64 bits.
    #[inline]
    pub(in crate::format) fn divide(self, number: u64) -> (u64, usize) {
        let quotient = match number >> 57 {
            0 => ((u128::from(number) * u128::from(self.reciprocal)) >> 64) as u64,
            _ => number / self.value,
        };
        (quotient, (number - quotient * self.value) as usize)
    }

    #[inline]
    pub(in crate::format) fn spell<'a>(
        self,
        mut number: u64,
        digits: &[u8],
        buffer: &'a mut Digits,
    ) -> &'a [u8] {
        let mut start = buffer.len();
        loop {
            let (rest, digit) = self.divide(number);
            (number, start) = (rest, start - 1);
            buffer[start] = digits[digit];
            if number == 0 {
                return &buffer[start..];
            }
        }
    }

    /// The number that `text` starts with, and what follows it. `values` has each digit's value,
    /// and -1 for other bytes. `None` if the number overflows.
    #[inline]
    pub(in crate::format) fn read<'a>(
        self,
        mut text: &'a [u8],
        values: &[i8; 256],
    ) -> Option<(u64, &'a [u8])> {
        let mut number = 0u64;
        while let [first, rest @ ..] = text
            && let Ok(digit) = u64::try_from(values[usize::from(*first)])
        {
            (number, text) = (number.checked_mul(self.value)?.checked_add(digit)?, rest);
        }
        Some((number, text))
    }
}
