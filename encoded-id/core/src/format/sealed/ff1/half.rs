//! The arithmetic of a round.

use core::array;

use wide::bytemuck::cast;
use wide::u64x2;

use super::bits::{Bits, UUID};

/// A Feistel half, kept in a vector register because AES works there. With integer registers, an id
/// takes an eighth longer.
///
/// A UUID's half has 40 bits in each lane. Bits that carry past the end of a half are never read.
#[derive(Clone, Copy)]
pub(super) struct Half<const BITS: u32>(pub(super) u64x2);

impl<const BITS: u32> Half<BITS> {
    const LANES: usize = if BITS == UUID { 2 } else { 1 };
    const LANE_BITS: u32 = BITS / Self::LANES as u32;
    const LANE_BYTES: usize = Self::LANE_BITS as usize / 8;
    const MASK: u64 = (1 << Self::LANE_BITS) - 1;
    /// Turns a byte's significance into its place in a lane, and back.
    const ORDER: usize = if cfg!(target_endian = "big") { 7 } else { 0 };

    #[inline(always)]
    pub(super) fn split(Bits { high, low }: Bits) -> [Self; 2] {
        [u128::from(high) << (128 - BITS) | low >> BITS, low].map(|half| {
            let upper = if BITS == UUID { (half >> Self::LANE_BITS) as u64 } else { 0 };
            Self([half as u64 & Self::MASK, upper].into())
        })
    }

    #[inline(always)]
    pub(super) fn join(halves: [Self; 2]) -> Bits {
        let [a, b] = halves.map(|half| {
            let [lower, upper] = half.0.to_array().map(|lane| u128::from(lane & Self::MASK));
            if BITS == UUID { upper << Self::LANE_BITS | lower } else { lower }
        });
        Bits { high: (a >> (128 - BITS)) as u32, low: a << BITS | b }
    }

    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        Self(if BITS == UUID {
            (sum + Self::carry(sum >> Self::LANE_BITS)) & u64x2::splat(Self::MASK)
        } else {
            sum
        })
    }

    #[inline(always)]
    pub(super) fn minus(self, other: Self) -> Self {
        let rest = self.0 - other.0;
        Self(if BITS == UUID {
            (rest - Self::carry(rest >> 63)) & u64x2::splat(Self::MASK)
        } else {
            rest
        })
    }

    #[inline(always)]
    fn carry(lanes: u64x2) -> u64x2 {
        [0, lanes.to_array()[0]].into()
    }

    /// As the last bytes of Q, big-endian.
    #[inline(always)]
    pub(super) fn to_q(self) -> u64x2 {
        let half: [u8; 16] = cast(self.0);
        let byte = |rank: usize| match (rank / Self::LANE_BYTES, rank % Self::LANE_BYTES) {
            (lane, rank) if lane < Self::LANES => half[lane * 8 + (rank ^ Self::ORDER)],
            _ => 0,
        };
        cast::<[u8; 16], _>(array::from_fn(|place| byte(15 - place)))
    }

    /// The first `d` bytes of the MAC as a big-endian number, modulo a half.
    #[inline(always)]
    pub(super) fn from_mac(mac: [u8; 16]) -> Self {
        let d = 4 * BITS.div_ceil(32) as usize + 4;
        let byte = |place: usize| match (place / 8, (place % 8) ^ Self::ORDER) {
            (lane, rank) if lane < Self::LANES && rank < Self::LANE_BYTES => {
                mac[d - 1 - lane * Self::LANE_BYTES - rank]
            }
            _ => 0,
        };
        Self(cast::<[u8; 16], _>(array::from_fn(byte)))
    }
}
