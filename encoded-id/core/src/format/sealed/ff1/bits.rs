//! What the cipher takes and gives.

use core::array;

// The bits in each Feistel half.
pub(super) const NARROW: u32 = 32;
pub(super) const WIDE: u32 = 48;
pub(super) const OBJECT_ID: u32 = 64;
pub(super) const UUID: u32 = 80;

/// A length of plaintext that has code of its own, named after the key that fills it. Strings and
/// tuples of these lengths use that code too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Width {
    Narrow,
    Wide,
    ObjectId,
    Uuid,
}

impl Width {
    pub(crate) const ALL: [Self; 4] = [Self::Narrow, Self::Wide, Self::ObjectId, Self::Uuid];

    #[inline(always)]
    pub(crate) const fn bytes(self) -> usize {
        [NARROW, WIDE, OBJECT_ID, UUID][self as usize] as usize / 4
    }
}

/// A plaintext or a ciphertext.
#[derive(Clone, Copy)]
pub(crate) struct Bits {
    /// The bits above the lowest 128.
    pub(crate) high: u32,
    pub(crate) low: u128,
}

impl Bits {
    pub(crate) const BYTES: usize = 20;

    #[inline(always)]
    pub(crate) fn to_be_bytes(self) -> [u8; Self::BYTES] {
        let mut bytes = [0; Self::BYTES];
        bytes[..4].copy_from_slice(&self.high.to_be_bytes());
        bytes[4..].copy_from_slice(&self.low.to_be_bytes());
        bytes
    }

    /// Splits the value into 32-bit limbs, the least significant first.
    #[inline(always)]
    pub(crate) fn limbs<const N: usize>(self) -> [u32; N] {
        array::from_fn(
            |index| if index < 4 { (self.low >> (32 * index)) as u32 } else { self.high },
        )
    }
}
