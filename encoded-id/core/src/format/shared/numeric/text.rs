//! Writes and reads the prefix and the digits of Hashids and Sqids ids.

use std::vec::Vec;

use super::Layout;
use crate::encoded::Encoded;
use crate::format::shared::cause::Cause;
use crate::format::shared::digits::digit_values;
use crate::key::MAX_PARTS;

/// Room for any number in base 2.
pub(in crate::format) const MAX_DIGITS: usize = 64;

/// Room for the most numbers, and their separators.
pub(in crate::format) const MAX_SEVERAL: usize = MAX_PARTS * (MAX_DIGITS + 1);

/// What follows the prefix, in parts. Some are empty.
pub(in crate::format) type Body<'a> = [&'a [u8]; 6];

impl Layout {
    /// The id that has `body` after its prefix.
    #[inline(always)]
    pub(in crate::format) fn id(&self, [a, b, c, d, e, f]: Body) -> Encoded {
        let [prefix, separator] = self.prefix.0.before;
        Encoded::joined([prefix.as_bytes(), separator.as_bytes(), a, b, c, d, e, f])
    }

    /// Strips the prefix, checks that the rest is `least..=greatest` bytes long, and passes it to
    /// `read`. `read` must refuse characters outside the alphabet; its error is then replaced by
    /// one that names the character.
    #[inline(always)]
    pub(in crate::format) fn read<T>(
        &self,
        text: &str,
        (least, greatest): (usize, usize),
        read: impl FnOnce(&[u8]) -> Result<T, Cause>,
    ) -> Result<T, Cause> {
        let diagnose = || self.prefix.diagnose(text, self.digits);
        let body =
            self.prefix.0.strip(text).filter(|body| (least..=greatest).contains(&body.len()));
        let body = body.ok_or_else(diagnose)?;
        read(body.as_bytes()).map_err(|cause| {
            if body.chars().all(|c| self.digits.has(c)) { cause } else { diagnose() }
        })
    }
}

/// Bounds on the length of `count` numbers, given those on one. They need not be tight.
pub(in crate::format) fn several_lengths(
    (least, greatest): (usize, usize),
    count: usize,
) -> (usize, usize) {
    (least, (greatest + 1) * count)
}

/// The digits of one number of an id. Each number has them in another order.
pub(in crate::format) struct DigitOrder {
    pub(in crate::format) digits: Vec<u8>,
    pub(in crate::format) values: [i8; 256],
}

impl DigitOrder {
    pub(in crate::format) fn new(digits: &[u8]) -> Self {
        Self { digits: digits.into(), values: digit_values(digits) }
    }
}

/// A radix below 128, with its reciprocal for fast division.
#[derive(Clone, Copy)]
pub(in crate::format) struct Base {
    value: u64,
    reciprocal: u64,
}

impl Base {
    pub(in crate::format) fn new(value: usize) -> Self {
        Self { value: value as u64, reciprocal: u64::MAX / value as u64 + 1 }
    }

    /// The quotient and remainder. Multiplying by the reciprocal is faster than dividing, and exact
    /// while `number` times the base fits 64 bits.
    #[inline]
    pub(in crate::format) fn divide(self, number: u64) -> (u64, usize) {
        let quotient = match number >> 57 {
            0 => ((u128::from(number) * u128::from(self.reciprocal)) >> 64) as u64,
            _ => number / self.value,
        };
        (quotient, (number - quotient * self.value) as usize)
    }

    /// Writes `number` at the end of `buffer`, and returns where it starts.
    #[inline]
    pub(in crate::format) fn spell(
        self,
        mut number: u64,
        digits: &[u8],
        buffer: &mut [u8],
    ) -> usize {
        let mut start = buffer.len();
        loop {
            let (rest, digit) = self.divide(number);
            (number, start) = (rest, start - 1);
            buffer[start] = digits[digit];
            if number == 0 {
                return start;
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
