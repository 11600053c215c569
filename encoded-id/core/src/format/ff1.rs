//! FF1 (NIST SP 800-38G) over AES-128, for radix 2, an 8-byte tweak and three widths.
//!
//! A round's CBC-MAC covers two blocks, P and Q. P depends only on the width, so its encryption
//! is kept with the key and a round costs one AES call. The tests hold this to the `fpe` crate.

use core::array;

use aes::Aes128Enc;
use aes::cipher::consts::U16;
use aes::cipher::{
    BlockCipherEncBackend, BlockCipherEncClosure, BlockCipherEncrypt, BlockSizeUser, KeyInit,
};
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
        match width {
            Width::Narrow => Bits { high: 0, low: self.short::<NARROW, FORWARD>(digest, bits.low) },
            Width::Wide => Bits { high: 0, low: self.short::<WIDE, FORWARD>(digest, bits.low) },
            Width::Uuid => self.long::<FORWARD>(digest, bits),
        }
    }

    #[inline]
    fn long<const FORWARD: bool>(&self, digest: u64, mut bits: Bits) -> Bits {
        let base = self.first_blocks[Width::Uuid as usize] ^ u128::from(digest.swap_bytes()) << 64;
        self.aes.encrypt_with_backend(LongFeistel::<FORWARD> { base, bits: &mut bits });
        bits
    }

    #[inline]
    fn short<const HALF: u32, const FORWARD: bool>(&self, digest: u64, mut value: u128) -> u128 {
        let tweak = u128::from(digest.swap_bytes()) << 64;
        let base = self.first_blocks[usize::from(HALF == WIDE)] ^ tweak;
        // One call for all rounds: choosing the backend costs more than a block does.
        self.aes.encrypt_with_backend(Feistel::<HALF, FORWARD> { base, value: &mut value });
        value
    }
}

impl Drop for Ff1 {
    fn drop(&mut self) {
        self.first_blocks.zeroize();
    }
}

struct Feistel<'a, const HALF: u32, const FORWARD: bool> {
    /// The encrypted P, XOR the part of Q that no round changes.
    base: u128,
    value: &'a mut u128,
}

impl<const HALF: u32, const FORWARD: bool> BlockSizeUser for Feistel<'_, HALF, FORWARD> {
    type BlockSize = U16;
}

impl<const HALF: u32, const FORWARD: bool> BlockCipherEncClosure for Feistel<'_, HALF, FORWARD> {
    #[inline(always)]
    fn call<B: BlockCipherEncBackend<BlockSize = U16>>(self, aes: &B) {
        // The halves stay in vector registers, where AES works; in integers, an id takes an eighth
        // longer. Bits that carry past a half are never read.
        let mask = (1 << HALF) - 1;
        let [mut a, mut b] =
            [*self.value >> HALF, *self.value].map(|half| u64x2::from([half as u64, 0]));
        for step in 0..ROUNDS {
            let (round, half) = if FORWARD { (step, b) } else { (ROUNDS - 1 - step, a) };
            let fixed: u64x2 = cast((self.base ^ u128::from(round) << HALF).to_be_bytes());
            let mut block = cast::<_, [u8; 16]>(fixed ^ to_q::<HALF>(half)).into();
            aes.encrypt_block_inplace(&mut block);
            let y = from_mac::<HALF>(block.into());
            (a, b) = if FORWARD { (b, a + y) } else { (b - y, a) };
        }
        let [a, b] = [a, b].map(|half| u128::from(half.to_array()[0]) & mask);
        *self.value = a << HALF | b;
    }
}

/// Here Q is two blocks. The first holds only the tweak, and so is encrypted once for all rounds.
struct LongFeistel<'a, const FORWARD: bool> {
    /// The encrypted P, XOR the first block of Q.
    base: u128,
    bits: &'a mut Bits,
}

impl<const FORWARD: bool> BlockSizeUser for LongFeistel<'_, FORWARD> {
    type BlockSize = U16;
}

impl<const FORWARD: bool> BlockCipherEncClosure for LongFeistel<'_, FORWARD> {
    #[inline(always)]
    fn call<B: BlockCipherEncBackend<BlockSize = U16>>(self, aes: &B) {
        let encrypt = |block: u128| {
            let mut block = block.to_be_bytes().into();
            aes.encrypt_block_inplace(&mut block);
            u128::from_be_bytes(block.into())
        };
        let (base, mask) = (encrypt(self.base), (1 << UUID) - 1);
        let Bits { high, low } = *self.bits;
        let (mut a, mut b) = (u128::from(high) << (128 - UUID) | low >> UUID, low & mask);
        for step in 0..ROUNDS {
            let (round, half) = if FORWARD { (step, b) } else { (ROUNDS - 1 - step, a) };
            let y = encrypt(base ^ u128::from(round) << UUID ^ half);
            (a, b) =
                if FORWARD { (b, a.wrapping_add(y) & mask) } else { (b.wrapping_sub(y) & mask, a) };
        }
        *self.bits = Bits { high: (a >> (128 - UUID)) as u32, low: a << UUID | b };
    }
}

/// Turns a byte's significance into its place in the first lane, and back.
const LANE_ORDER: usize = if cfg!(target_endian = "big") { 7 } else { 0 };

/// A half as the last bytes of Q, big-endian.
#[inline(always)]
fn to_q<const HALF: u32>(half: u64x2) -> u64x2 {
    let half: [u8; 16] = cast(half);
    let byte = |rank: usize| if rank < HALF as usize / 8 { half[rank ^ LANE_ORDER] } else { 0 };
    cast::<[u8; 16], _>(array::from_fn(|place| byte(15 - place)))
}

/// The first `d` bytes of the MAC as a big-endian number, modulo a half.
#[inline(always)]
fn from_mac<const HALF: u32>(mac: [u8; 16]) -> u64x2 {
    let d = if HALF == NARROW { 8 } else { 12 };
    let byte = |rank: usize| if rank < HALF as usize / 8 { mac[d - 1 - rank] } else { 0 };
    cast::<[u8; 16], _>(array::from_fn(|place| byte(place ^ LANE_ORDER)))
}
