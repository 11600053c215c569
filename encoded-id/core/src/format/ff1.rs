//! FF1 (NIST SP 800-38G) over AES-128, for radix 2, an 8-byte tweak and three widths.
//!
//! A round's CBC-MAC covers two blocks, P and Q. P depends only on the width, so its encryption
//! is kept with the key and a round costs one AES call. The tests hold this to the `fpe` crate.

use core::array;

use aes::cipher::consts::U16;
use aes::cipher::{
    BlockCipherEncBackend, BlockCipherEncClosure, BlockCipherEncrypt, BlockSizeUser, KeyInit,
    ParBlocks,
};
use aes::{Aes128Enc, Block};
use wide::bytemuck::cast;
use wide::u64x2;
use zeroize::Zeroize;

const ROUNDS: u8 = 10;

// The bits in each Feistel half.
const NARROW: u32 = 32;
const WIDE: u32 = 48;
const UUID: u32 = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    Narrow,
    Wide,
    Uuid,
}

/// A plaintext or a ciphertext.
#[derive(Clone, Copy)]
pub(super) struct Bits {
    /// Those past 128.
    pub(super) high: u32,
    pub(super) low: u128,
}

impl Bits {
    /// The least significant first.
    #[inline(always)]
    pub(super) fn limbs<const N: usize>(self) -> [u32; N] {
        array::from_fn(
            |index| if index < 4 { (self.low >> (32 * index)) as u32 } else { self.high },
        )
    }

    #[inline(always)]
    pub(super) fn from_limbs<const N: usize>(limbs: [u32; N]) -> Self {
        let limb = |index: usize| limbs.get(index).copied().unwrap_or(0);
        let low = (0..4).fold(0, |low, index| low | u128::from(limb(index)) << (32 * index));
        Self { high: limb(4), low }
    }
}

#[derive(Clone)]
pub(super) struct Ff1 {
    aes: Aes128Enc,
    /// P encrypted, for each width.
    first_blocks: [u128; 3],
}

impl Ff1 {
    pub(super) fn new(secret: &[u8; 16]) -> Self {
        let aes = Aes128Enc::new(secret.into());
        let first_blocks = [NARROW as u8, WIDE as u8, UUID as u8].map(|half| {
            // Version, method, addition, radix, rounds, split, length, tweak length.
            let mut p = [1, 2, 1, 0, 0, 2, ROUNDS, half, 0, 0, 0, 2 * half, 0, 0, 0, 8].into();
            aes.encrypt_block(&mut p);
            u128::from_be_bytes(p.into())
        });
        Self { aes, first_blocks }
    }

    /// Two secrets are the same if they encrypt the same blocks alike.
    pub(super) fn same_secret(&self, other: &Self) -> bool {
        self.first_blocks == other.first_blocks
    }

    #[inline(always)]
    pub(super) fn encrypt(&self, width: Width, digest: u64, plain: Bits) -> Bits {
        self.run::<true>(width, digest, plain)
    }

    #[inline(always)]
    pub(super) fn decrypt(&self, width: Width, digest: u64, sealed: Bits) -> Bits {
        self.run::<false>(width, digest, sealed)
    }

    #[inline(always)]
    fn run<const FORWARD: bool>(&self, width: Width, digest: u64, bits: Bits) -> Bits {
        let mut values = [bits];
        self.run_all::<FORWARD, 1>(width, digest, &mut values);
        values[0]
    }

    /// Each round is done for all of `values`, which are at most `N`, so that no AES call waits for another.
    #[inline(always)]
    pub(super) fn run_all<const FORWARD: bool, const N: usize>(
        &self,
        width: Width,
        digest: u64,
        values: &mut [Bits],
    ) {
        let base = self.first_blocks[width as usize] ^ u128::from(digest.swap_bytes()) << 64;
        // One call for all rounds: choosing the backend costs more than a block does.
        match width {
            Width::Narrow => {
                self.aes.encrypt_with_backend(Feistel::<NARROW, FORWARD, N> { base, values })
            }
            Width::Wide => {
                self.aes.encrypt_with_backend(Feistel::<WIDE, FORWARD, N> { base, values })
            }
            Width::Uuid => {
                self.aes.encrypt_with_backend(Feistel::<UUID, FORWARD, N> { base, values })
            }
        }
    }
}

impl Drop for Ff1 {
    fn drop(&mut self) {
        self.first_blocks.zeroize();
    }
}

struct Feistel<'a, const HALF: u32, const FORWARD: bool, const N: usize> {
    /// The encrypted P, XOR the tweak.
    base: u128,
    values: &'a mut [Bits],
}

impl<const HALF: u32, const FORWARD: bool, const N: usize> BlockSizeUser
    for Feistel<'_, HALF, FORWARD, N>
{
    type BlockSize = U16;
}

impl<const HALF: u32, const FORWARD: bool, const N: usize> BlockCipherEncClosure
    for Feistel<'_, HALF, FORWARD, N>
{
    #[inline(always)]
    fn call<B: BlockCipherEncBackend<BlockSize = U16>>(self, aes: &B) {
        let mut base: u64x2 = cast(self.base.to_be_bytes());
        if HALF == UUID {
            // Q is two blocks here, and the first holds only the tweak.
            let mut block = cast::<_, [u8; 16]>(base).into();
            aes.encrypt_block_inplace(&mut block);
            base = cast::<[u8; 16], _>(block.into());
        }
        // For one value the length is a constant, so that its halves stay in registers.
        let values = if N == 1 { &mut self.values[..1] } else { self.values };
        let halves = &mut [[Half::<HALF>(u64x2::ZERO); 2]; N][..values.len()];
        let blocks = &mut [Block::default(); N][..values.len()];
        let q = |step: u8, [a, b]: [Half<HALF>; 2]| {
            let (round, half) =
                if FORWARD { (step, b) } else { ((ROUNDS - 1).wrapping_sub(step), a) };
            let fixed = base ^ cast::<_, u64x2>((u128::from(round) << HALF).to_be_bytes());
            Block::from(cast::<_, [u8; 16]>(fixed ^ half.to_q()))
        };
        for ((halves, block), value) in halves.iter_mut().zip(&mut *blocks).zip(&*values) {
            *halves = Half::split(*value);
            *block = q(0, *halves);
        }
        for step in 0..ROUNDS {
            let (groups, rest) = ParBlocks::<B>::slice_as_chunks_mut(blocks);
            for group in groups {
                aes.encrypt_par_blocks_inplace(group);
            }
            for block in rest {
                aes.encrypt_block_inplace(block);
            }
            for (halves, block) in halves.iter_mut().zip(&mut *blocks) {
                let ([a, b], y) = (*halves, Half::from_mac((*block).into()));
                *halves = if FORWARD { [b, a.plus(y)] } else { [b.minus(y), a] };
                *block = q(step + 1, *halves);
            }
        }
        for (value, halves) in values.iter_mut().zip(halves) {
            *value = Half::join(*halves);
        }
    }
}

/// A Feistel half in a vector register, where AES works; in integers, an id takes an eighth longer.
///
/// A UUID's has 40 bits in each lane. Bits that carry past the end of a half are never read.
#[derive(Clone, Copy)]
struct Half<const BITS: u32>(u64x2);

impl<const BITS: u32> Half<BITS> {
    const LANES: usize = if BITS == UUID { 2 } else { 1 };
    const LANE_BITS: u32 = BITS / Self::LANES as u32;
    const LANE_BYTES: usize = Self::LANE_BITS as usize / 8;
    const MASK: u64 = (1 << Self::LANE_BITS) - 1;
    /// Turns a byte's significance into its place in a lane, and back.
    const ORDER: usize = if cfg!(target_endian = "big") { 7 } else { 0 };

    #[inline(always)]
    fn split(Bits { high, low }: Bits) -> [Self; 2] {
        [u128::from(high) << (128 - BITS) | low >> BITS, low].map(|half| {
            let upper = if BITS == UUID { (half >> Self::LANE_BITS) as u64 } else { 0 };
            Self([half as u64 & Self::MASK, upper].into())
        })
    }

    #[inline(always)]
    fn join(halves: [Self; 2]) -> Bits {
        let [a, b] = halves.map(|half| {
            let [lower, upper] = half.0.to_array().map(|lane| u128::from(lane & Self::MASK));
            if BITS == UUID { upper << Self::LANE_BITS | lower } else { lower }
        });
        Bits { high: (a >> (128 - BITS)) as u32, low: a << BITS | b }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        Self(if BITS == UUID {
            (sum + Self::carry(sum >> Self::LANE_BITS)) & u64x2::splat(Self::MASK)
        } else {
            sum
        })
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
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
    fn to_q(self) -> u64x2 {
        let half: [u8; 16] = cast(self.0);
        let byte = |rank: usize| match (rank / Self::LANE_BYTES, rank % Self::LANE_BYTES) {
            (lane, rank) if lane < Self::LANES => half[lane * 8 + (rank ^ Self::ORDER)],
            _ => 0,
        };
        cast::<[u8; 16], _>(array::from_fn(|place| byte(15 - place)))
    }

    /// The first `d` bytes of the MAC as a big-endian number, modulo a half.
    #[inline(always)]
    fn from_mac(mac: [u8; 16]) -> Self {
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
