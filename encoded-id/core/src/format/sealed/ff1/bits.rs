//! What the cipher takes and gives.

use core::array;

// The bits in each Feistel half.
pub(super) const NARROW: u32 = 32;
pub(super) const WIDE: u32 = 48;
pub(super) const UUID: u32 = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Width {
    Narrow,
    Wide,
    Uuid,
}

/// A plaintext or a ciphertext.
#[derive(Clone, Copy)]
pub(crate) struct Bits {
    /// The bits above the lowest 128.
    pub(crate) high: u32,
    pub(crate) low: u128,
}

impl Bits {
    /// Splits the value into 32-bit limbs, the least significant first.
    #[inline(always)]
    pub(crate) fn limbs<const N: usize>(self) -> [u32; N] {
        array::from_fn(
            |index| if index < 4 { (self.low >> (32 * index)) as u32 } else { self.high },
        )
    }
}
