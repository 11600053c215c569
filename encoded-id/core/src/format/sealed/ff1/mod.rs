//! FF1 (NIST SP 800-38G) over AES-128, for radix 2, an 8-byte tweak and three widths.
//!
//! A round's CBC-MAC covers two blocks, P and Q. P depends only on the width, so it is encrypted
//! once for each secret and a round costs one AES call. The tests compare the results with the
//! `fpe` crate.

mod bits;
mod half;

use aes::cipher::consts::U16;
use aes::cipher::{
    BlockCipherEncBackend, BlockCipherEncClosure, BlockCipherEncrypt, BlockSizeUser, KeyInit,
    ParBlocks,
};
use aes::{Aes128Enc, Block};
use wide::bytemuck::cast;
use wide::u64x2;
use zeroize::Zeroize;

pub(super) use self::bits::{Bits, Width};
use self::bits::{NARROW, UUID, WIDE};
use self::half::Half;

const ROUNDS: u8 = 10;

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

    /// Runs the cipher on up to `N` values. Each round is done for all values before the next
    /// round, so that no AES call waits for another.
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
