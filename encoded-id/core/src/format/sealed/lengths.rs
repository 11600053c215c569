//! How long a plaintext is, and how many digits its ciphertext takes.

use crate::key::{KeyKind, KeyParts, KeyRange};

/// The zero bytes that a plaintext starts with. A forged id has them once in 2^32 tries.
pub(super) const ZEROS: usize = 4;

pub(super) const MAX_BYTES: usize = 1024;

/// A plaintext with a string is padded to a multiple of this, so that an id shows no more of the
/// string's length.
pub(super) const TEXT_STEP: usize = 8;

/// The lengths that the plaintexts of one key type have, in bytes.
#[derive(Clone, Copy)]
pub(super) enum Lengths {
    /// With 4 bytes for each integer, and with 8. The two are equal if there is no integer.
    Fixed { narrow: usize, wide: usize },
    /// Each multiple of `TEXT_STEP` from this one on.
    From(usize),
}

impl Lengths {
    #[inline(always)]
    pub(super) const fn of(parts: KeyParts) -> Self {
        let (mut types, mut fixed) = (parts.types(), ZEROS);
        while let [first, rest @ ..] = types {
            if let Some(len) = first.kind().spec().byte_len {
                fixed += len;
            }
            types = rest;
        }
        let integers = parts.count(KeyKind::Integer);
        match parts.count(KeyKind::String) {
            0 => Self::Fixed { narrow: fixed + 4 * integers, wide: fixed + 8 * integers },
            strings => Self::From((fixed + 8 * integers + strings).next_multiple_of(TEXT_STEP)),
        }
    }

    #[inline(always)]
    #[cfg(feature = "sealed")]
    pub(super) const fn has(self, len: usize) -> bool {
        match self {
            Self::Fixed { narrow, wide } => len == narrow || len == wide,
            Self::From(least) => least <= len && len <= MAX_BYTES && len.is_multiple_of(TEXT_STEP),
        }
    }
}

/// Whether some key, or a part of one, is too large for 4 bytes.
pub(super) const fn reach_wide(keys: KeyRange) -> bool {
    let mut types = keys.parts.types();
    while let [first, rest @ ..] = types {
        if KeyRange::of(*first).up_to(keys.max).reach_wide() {
            return true;
        }
        types = rest;
    }
    false
}

/// The bits in a digit of base 62 or 28, times 2^32. That is exact enough for every length, as a
/// test shows.
const fn digit_bits(caseless: bool) -> u64 {
    if caseless { 20_647_432_171 } else { 25_573_078_427 }
}

/// The fewest digits that hold any ciphertext of `len` bytes.
#[inline(always)]
pub(super) const fn digits(len: usize, caseless: bool) -> usize {
    ((len as u64) << 35).div_ceil(digit_bits(caseless)) as usize
}

/// The length of the ciphertexts that have `count` digits, if any have.
#[inline(always)]
#[cfg(feature = "sealed")]
pub(super) fn bytes(count: usize, caseless: bool) -> Option<usize> {
    let len = ((count as u64).checked_mul(digit_bits(caseless))? >> 35) as usize;
    (digits(len, caseless) == count).then_some(len)
}
