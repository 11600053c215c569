//! FF1 for a plaintext of any multiple of 4 bytes.

use aes::cipher::consts::U16;
use aes::cipher::{
    BlockCipherEncBackend, BlockCipherEncClosure, BlockCipherEncrypt, BlockSizeUser,
};

use super::super::lengths::MAX_BYTES;
use super::{Ff1, ROUNDS, first_block};

/// The 128-bit words of the longest half.
const MAX_WORDS: usize = MAX_BYTES / 32 + 1;

impl Ff1 {
    /// Encrypts or decrypts `bytes` in place.
    pub(in crate::format::sealed) fn run_long<const FORWARD: bool>(
        &self,
        tweak: u64,
        bytes: &mut [u8],
    ) {
        self.aes.encrypt_with_backend(LongRounds::<FORWARD> { tweak, bytes });
    }
}

struct LongRounds<'a, const FORWARD: bool> {
    tweak: u64,
    bytes: &'a mut [u8],
}

impl<const FORWARD: bool> BlockSizeUser for LongRounds<'_, FORWARD> {
    type BlockSize = U16;
}

impl<const FORWARD: bool> BlockCipherEncClosure for LongRounds<'_, FORWARD> {
    #[inline(always)]
    fn call<B: BlockCipherEncBackend<BlockSize = U16>>(self, aes: &B) {
        let encrypt = |block: u128| {
            let mut block = block.to_be_bytes().into();
            aes.encrypt_block_inplace(&mut block);
            u128::from_be_bytes(block.into())
        };
        // A half is big-endian words. The first is never full, so that the round's number fits
        // before it, as in Q.
        let len = self.bytes.len() / 2;
        let (count, first_bits) = (len / 16 + 1, len % 16 * 8);
        let mut base = encrypt(u128::from_be_bytes(first_block(2 * len)))
            ^ u128::from(self.tweak.swap_bytes()) << 64;
        if first_bits >= 64 {
            // The tweak has a block to itself.
            base = encrypt(base);
        }
        // The standard draws `d` bytes for each round, and the half takes the last of those.
        let drawn = len.next_multiple_of(4) + 4;
        let (blocks, spare_bits) =
            (drawn.div_ceil(16), (drawn.next_multiple_of(16) - drawn) as u32 * 8);

        let (upper, lower) = (&mut [0; MAX_WORDS][..count], &mut [0; MAX_WORDS][..count]);
        let (upper_bytes, lower_bytes) = self.bytes.split_at_mut(len);
        to_words(upper_bytes, upper);
        to_words(lower_bytes, lower);
        let (mut changed, mut read) =
            if FORWARD { (&mut *upper, &mut *lower) } else { (&mut *lower, &mut *upper) };
        for step in 0..ROUNDS {
            let round = if FORWARD { step } else { ROUNDS - 1 - step };
            let first = encrypt(base ^ u128::from(round) << first_bits ^ read[0]);
            let mac = read[1..].iter().fold(first, |mac, word| encrypt(mac ^ word));

            let mut stream = (0..blocks)
                .rev()
                .map(|index| if index == 0 { mac } else { encrypt(mac ^ index as u128) });
            let (mut low, mut carry) = (stream.next().unwrap_or(0), false);
            for word in changed.iter_mut().rev() {
                let high = stream.next().unwrap_or(0);
                let term = low >> spare_bits | high.unbounded_shl(128 - spare_bits);
                let combine = if FORWARD { u128::overflowing_add } else { u128::overflowing_sub };
                let (sum, first_carry) = combine(*word, term);
                let (sum, second_carry) = combine(sum, carry.into());
                (*word, carry, low) = (sum, first_carry | second_carry, high);
            }
            changed[0] &= (1 << first_bits) - 1;
            (changed, read) = (read, changed);
        }
        from_words(upper, upper_bytes);
        from_words(lower, lower_bytes);
    }
}

#[inline(always)]
fn to_words(bytes: &[u8], words: &mut [u128]) {
    for (word, bytes) in words.iter_mut().rev().zip(bytes.rchunks(16)) {
        let mut all = [0; 16];
        all[16 - bytes.len()..].copy_from_slice(bytes);
        *word = u128::from_be_bytes(all);
    }
}

#[inline(always)]
fn from_words(words: &[u128], bytes: &mut [u8]) {
    for (word, bytes) in words.iter().rev().zip(bytes.rchunks_mut(16)) {
        bytes.copy_from_slice(&word.to_be_bytes()[16 - bytes.len()..]);
    }
}
