//! A ciphertext as a fixed number of digits.

use super::ff1::Bits;
use crate::format::shared::digits::{digit_pairs, digit_values};

/// `PAIRS` is the base squared, as digits are written two at a time.
pub(super) struct Radix<const BASE: u64, const PAIRS: usize> {
    pairs: [u16; PAIRS],
    values: [i8; 256],
}

pub(super) static BASE62: Radix<62, { 62 * 62 }> = Radix::new(super::BASE62);
pub(super) static BASE28: Radix<28, { 28 * 28 }> = Radix::new(super::BASE28).in_any_case();

/// The 32-bit limbs of the greatest `Width`.
const MAX_LIMBS: usize = 5;

/// Enough groups of digits for those, in either base.
const MAX_GROUPS: usize = 7;

impl<const BASE: u64, const PAIRS: usize> Radix<BASE, PAIRS> {
    /// The pairs of digits that fit a limb.
    const GROUP: usize = u32::MAX.ilog(PAIRS as u32) as usize;
    const SCALE: u64 = (PAIRS as u64).pow(Self::GROUP as u32);

    /// `WEIGHTS[limb]` is 2^(32 * limb) in base `SCALE`, the least significant group first. Each
    /// weight is below 2^30, so the sums in `write` fit a `u64`.
    const WEIGHTS: [[u64; MAX_GROUPS]; MAX_LIMBS] = {
        let (mut weights, mut limb) = ([[0; MAX_GROUPS]; MAX_LIMBS], 1);
        weights[0][0] = 1;
        while limb < MAX_LIMBS {
            let (mut place, mut carry) = (0, 0);
            while place < MAX_GROUPS {
                let shifted = (weights[limb - 1][place] << 32) + carry;
                (weights[limb][place], carry) = (shifted % Self::SCALE, shifted / Self::SCALE);
                place += 1;
            }
            limb += 1;
        }
        weights
    };

    /// The digits that fit a `u64`.
    const WORD: usize = u64::MAX.ilog(BASE) as usize;

    /// The powers of the base, up to `WORD`.
    const POWERS: [u64; 16] = {
        let (mut powers, mut place) = ([0; 16], 0);
        while place <= Self::WORD {
            powers[place] = BASE.pow(place as u32);
            place += 1;
        }
        powers
    };

    const fn new(digits: &[u8]) -> Self {
        Self { pairs: digit_pairs(digits), values: digit_values(digits) }
    }

    const fn in_any_case(mut self) -> Self {
        let mut letter = b'a';
        while letter <= b'z' {
            self.values[letter.to_ascii_uppercase() as usize] = self.values[letter as usize];
            letter += 1;
        }
        self
    }

    /// The number is split into 32-bit limbs, so that every division is by a constant and within a
    /// `u64`.
    #[inline(always)]
    pub(super) fn write<const LIMBS: usize, const LEN: usize>(&self, bits: Bits) -> [u8; LEN] {
        let (limbs, mut text, mut carry) = (bits.limbs::<LIMBS>(), [0; LEN], 0);
        for place in 0..LEN.div_ceil(2 * Self::GROUP) {
            // Dividing the whole number for each group would take twice as long.
            let terms = (0..LIMBS).map(|limb| u64::from(limbs[limb]) * Self::WEIGHTS[limb][place]);
            let sum = terms.sum::<u64>() + carry;
            carry = sum / Self::SCALE;
            let mut rest = (sum % Self::SCALE) as u32;
            for pair in 0..Self::GROUP {
                let digits = self.pairs[rest as usize % PAIRS].to_le_bytes();
                match LEN.saturating_sub(2 * (place * Self::GROUP + pair)) {
                    0 => {}
                    1 => text[0] = digits[1],
                    end => text[end - 2..end].copy_from_slice(&digits),
                }
                rest /= PAIRS as u32;
            }
        }
        text
    }

    /// `None` if a byte is no digit, and `Some(None)` if the number needs more limbs.
    #[inline(always)]
    pub(super) fn read<const LIMBS: usize, const LEN: usize>(
        &self,
        text: &[u8],
    ) -> Option<Option<Bits>> {
        let text = <&[u8; LEN]>::try_from(text).ok()?;
        // The number, the least significant word first. The longest text needs 164 bits.
        let (mut words, mut all) = ([0u64; 3], 0);
        for group in (0..LEN.div_ceil(Self::WORD)).rev() {
            let (end, mut carry) = (LEN - group * Self::WORD, 0u64);
            for place in 0..Self::WORD {
                let Some(at) = end.checked_sub(place + 1) else { continue };
                let digit = self.values[usize::from(text[at])];
                all |= digit;
                // Only a byte that is no digit makes this wrap.
                carry = carry.wrapping_add((digit as u64).wrapping_mul(Self::POWERS[place]));
            }
            for word in &mut words {
                let both =
                    u128::from(*word) * u128::from(Self::POWERS[Self::WORD]) + u128::from(carry);
                (*word, carry) = (both as u64, (both >> 64) as u64);
            }
        }
        let fits = (LIMBS..6).all(|limb| (words[limb / 2] >> (32 * (limb % 2))) as u32 == 0);
        let low = u128::from(words[1]) << 64 | u128::from(words[0]);
        (all >= 0).then(|| fits.then_some(Bits { high: words[2] as u32, low }))
    }

    /// Writes a big-endian number of whole limbs, which is used up.
    pub(super) fn write_long(&self, number: &mut [u8], text: &mut [u8]) {
        let mut limbs = number.as_chunks_mut::<4>().0;
        for digits in text.rchunks_mut(2 * Self::GROUP) {
            let mut rest = 0;
            for limb in &mut *limbs {
                let both = rest << 32 | u64::from(u32::from_be_bytes(*limb));
                (*limb, rest) = (((both / Self::SCALE) as u32).to_be_bytes(), both % Self::SCALE);
            }
            for pair in digits.rchunks_mut(2) {
                let both = self.pairs[rest as usize % PAIRS].to_le_bytes();
                match pair {
                    [only] => *only = both[1],
                    pair => pair.copy_from_slice(&both),
                }
                rest /= PAIRS as u64;
            }
            if let [[0, 0, 0, 0], ..] = limbs {
                limbs = &mut limbs[1..];
            }
        }
    }

    /// Reads into a big-endian number of whole limbs, which starts as zero. `None` if a byte is no
    /// digit, and `Some(false)` if the number does not fit.
    pub(super) fn read_long(&self, text: &[u8], number: &mut [u8]) -> Option<bool> {
        let (limbs, mut fits) = (number.as_chunks_mut::<4>().0, true);
        for digits in text.chunks(u32::MAX.ilog(BASE as u32) as usize) {
            let value =
                |sum, &byte| Some(sum * BASE + u64::try_from(self.values[usize::from(byte)]).ok()?);
            let (mut carry, scale) =
                (digits.iter().try_fold(0, value)?, Self::POWERS[digits.len()]);
            for limb in limbs.iter_mut().rev() {
                let both = u64::from(u32::from_be_bytes(*limb)) * scale + carry;
                (*limb, carry) = ((both as u32).to_be_bytes(), both >> 32);
            }
            fits &= carry == 0;
        }
        Some(fits)
    }
}
