//! FF1 (NIST SP 800-38G) over AES-128, for radix 2, an 8-byte tweak and four widths. `long.rs` has the other lengths.
//!
//! A round's CBC-MAC covers two blocks, P and Q. P depends only on the width, so it is encrypted
//! once for each secret and a round costs one AES call. The tests compare the results with the
//! `fpe` crate.

mod bits;
mod half;
mod long;

use aes::cipher::consts::U16;
use aes::cipher::{
    BlockCipherEncBackend, BlockCipherEncClosure, BlockCipherEncrypt, BlockSizeUser, KeyInit,
    ParBlocks,
};
use aes::{Aes128Enc, Block};
use zeroize::Zeroize;

pub(super) use self::bits::{Bits, Width};
use self::bits::{NARROW, OBJECT_ID, UUID, WIDE};
use self::half::Half;

const ROUNDS: u8 = 10;

#[derive(Clone)]
pub(super) struct Ff1 {
    aes: Aes128Enc,
    /// P encrypted, for each width.
    first_blocks: [u128; 4],
}

impl Ff1 {
    pub(super) fn new(secret: &[u8; 16]) -> Self {
        let aes = Aes128Enc::new(secret.into());
        let first_blocks = Width::ALL.map(|width| {
            let mut p = first_block(width.bytes()).into();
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
    pub(super) fn encrypt(&self, width: Width, tweak: u64, plain: Bits) -> Bits {
        self.run::<true>(width, tweak, plain)
    }

    #[inline(always)]
    pub(super) fn decrypt(&self, width: Width, tweak: u64, sealed: Bits) -> Bits {
        self.run::<false>(width, tweak, sealed)
    }

    #[inline(always)]
    fn run<const FORWARD: bool>(&self, width: Width, tweak: u64, bits: Bits) -> Bits {
        let mut values = [bits];
        self.run_all::<FORWARD, 1>(width, tweak, &mut values);
        values[0]
    }

    /// Runs the cipher on up to `N` values. Each round is done for all values before the next
    /// round, so that no AES call waits for another.
    #[inline(always)]
    pub(super) fn run_all<const FORWARD: bool, const N: usize>(
        &self,
        width: Width,
        tweak: u64,
        values: &mut [Bits],
    ) {
        let base = self.first_blocks[width as usize] ^ u128::from(tweak.swap_bytes()) << 64;
        match width {
            Width::Narrow => self.feistel::<u32, NARROW, FORWARD, N>(base, values),
            Width::Wide => self.feistel::<u64, WIDE, FORWARD, N>(base, values),
            Width::ObjectId => self.feistel::<u64, OBJECT_ID, FORWARD, N>(base, values),
            Width::Uuid => self.feistel::<u128, UUID, FORWARD, N>(base, values),
        }
    }

    #[inline(always)]
    fn feistel<H: Half<LEN>, const LEN: u32, const FORWARD: bool, const N: usize>(
        &self,
        base: u128,
        values: &mut [Bits],
    ) {
        let (mut upper, mut lower) = ([H::default(); N], [H::default(); N]);
        for ((upper, lower), value) in upper.iter_mut().zip(&mut lower).zip(&*values) {
            [*upper, *lower] = H::split(*value);
        }
        // Decryption is the same network with the halves exchanged.
        let halves = if FORWARD { [&mut upper, &mut lower] } else { [&mut lower, &mut upper] };
        // One call for all rounds: choosing the backend costs more than a block does.
        self.aes.encrypt_with_backend(Rounds::<H, LEN, FORWARD, N> {
            base,
            halves,
            len: values.len(),
        });
        for ((upper, lower), value) in upper.iter().zip(&lower).zip(values) {
            *value = H::join([*upper, *lower]);
        }
    }
}

/// P, for a plaintext of `len` bytes.
fn first_block(len: usize) -> [u8; 16] {
    let ([high, low], half) = (((len * 8) as u16).to_be_bytes(), (len * 4) as u8);
    // Version, method, addition, radix, rounds, split, length, tweak length.
    [1, 2, 1, 0, 0, 2, ROUNDS, half, 0, 0, high, low, 0, 0, 0, 8]
}

impl Drop for Ff1 {
    fn drop(&mut self) {
        self.first_blocks.zeroize();
    }
}

struct Rounds<'a, H, const LEN: u32, const FORWARD: bool, const N: usize> {
    /// The encrypted P, XOR the tweak.
    base: u128,
    /// The halves that the first round changes, and those that it reads.
    halves: [&'a mut [H; N]; 2],
    /// How many of each are in use.
    len: usize,
}

impl<H, const LEN: u32, const FORWARD: bool, const N: usize> BlockSizeUser
    for Rounds<'_, H, LEN, FORWARD, N>
{
    type BlockSize = U16;
}

impl<H: Half<LEN>, const LEN: u32, const FORWARD: bool, const N: usize> BlockCipherEncClosure
    for Rounds<'_, H, LEN, FORWARD, N>
{
    #[inline(always)]
    fn call<B: BlockCipherEncBackend<BlockSize = U16>>(self, aes: &B) {
        let mut base = self.base;
        if LEN >= OBJECT_ID {
            // Q is two blocks here, and the first holds only the tweak.
            let mut block = base.to_be_bytes().into();
            aes.encrypt_block_inplace(&mut block);
            base = u128::from_be_bytes(block.into());
        }
        // A round's block, but for the half that it reads.
        let fixed = |step: u8| {
            let round = if FORWARD { step } else { (ROUNDS - 1).wrapping_sub(step) };
            (base ^ u128::from(round) << LEN).to_be_bytes()
        };
        // For one value the length is a constant, so that its halves stay in registers.
        let len = if N == 1 { 1 } else { self.len };
        let [mut changed, mut read] = self.halves;
        let blocks = &mut [Block::default(); N][..len];
        for (block, half) in blocks.iter_mut().zip(&*read) {
            *block = half.xor_into(fixed(0)).into();
        }
        for step in 0..ROUNDS {
            let (groups, rest) = ParBlocks::<B>::slice_as_chunks_mut(blocks);
            for group in groups {
                aes.encrypt_par_blocks_inplace(group);
            }
            for block in rest {
                aes.encrypt_block_inplace(block);
            }
            let next = fixed(step + 1);
            for (block, half) in blocks.iter_mut().zip(&mut *changed) {
                *half = half.combine::<FORWARD>((*block).into());
                *block = half.xor_into(next).into();
            }
            (changed, read) = (read, changed);
        }
    }
}
