//! A ciphertext as a fixed number of digits.

use super::ff1::Bits;
use crate::format::shared::digits::digit_values;

pub(super) struct Radix<const BASE: u32> {
    digits: &'static [u8],
    values: [i8; 256],
}

pub(super) static BASE62: Radix<62> = Radix::new(super::BASE62);
pub(super) static BASE28: Radix<28> = Radix::new(super::BASE28).in_any_case();

// The number is held in 32-bit limbs, so that every division is by a constant and within a `u64`.
impl<const BASE: u32> Radix<BASE> {
    /// The digits that fit a limb.
    const GROUP: usize = u32::MAX.ilog(BASE) as usize;
    const SCALE: u64 = (BASE as u64).pow(Self::GROUP as u32);

    /// `WEIGHTS[limb]` is 2^(32 * limb) in base `SCALE`, the least significant group first. Each
    /// weight is below 2^30, so the sums in `write` fit a `u64`.
    const WEIGHTS: [[u64; 6]; 5] = {
        let (mut weights, mut limb) = ([[0; 6]; 5], 1);
        weights[0][0] = 1;
        while limb < 5 {
            let (mut place, mut carry) = (0, 0);
            while place < 6 {
                let shifted = (weights[limb - 1][place] << 32) + carry;
                (weights[limb][place], carry) = (shifted % Self::SCALE, shifted / Self::SCALE);
                place += 1;
            }
            limb += 1;
        }
        weights
    };

    const fn new(digits: &'static [u8]) -> Self {
        Self { digits, values: digit_values(digits) }
    }

    const fn in_any_case(mut self) -> Self {
        let mut letter = b'a';
        while letter <= b'z' {
            self.values[letter.to_ascii_uppercase() as usize] = self.values[letter as usize];
            letter += 1;
        }
        self
    }

    #[inline(always)]
    pub(super) fn write<const LIMBS: usize, const LEN: usize>(&self, bits: Bits) -> [u8; LEN] {
        let digits = &self.digits[..BASE as usize];
        let (limbs, mut text, mut carry) = (bits.limbs::<LIMBS>(), [0; LEN], 0);
        for (place, group) in text.rchunks_mut(Self::GROUP).enumerate() {
            // Dividing the whole number for each group would take twice as long.
            let terms = (0..LIMBS).map(|limb| u64::from(limbs[limb]) * Self::WEIGHTS[limb][place]);
            let sum = terms.sum::<u64>() + carry;
            carry = sum / Self::SCALE;
            let mut rest = (sum % Self::SCALE) as u32;
            for digit in group.iter_mut().rev() {
                *digit = digits[(rest % BASE) as usize];
                rest /= BASE;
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
        let (mut limbs, mut all, mut overflow) = ([0u32; LIMBS], 0, 0);
        for group in text.as_array::<LEN>()?.rchunks(Self::GROUP).rev() {
            let mut carry = 0;
            for &byte in group {
                let digit = self.values[usize::from(byte)];
                all |= digit;
                carry = carry * u64::from(BASE) + u64::from(digit as u8);
            }
            for limb in &mut limbs {
                let both = u64::from(*limb) * Self::SCALE + carry;
                (*limb, carry) = (both as u32, both >> 32);
            }
            overflow |= carry;
        }
        (all >= 0).then(|| (overflow == 0).then(|| Bits::from_limbs(limbs)))
    }
}
