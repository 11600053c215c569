//! The arithmetic of a round.

use super::bits::{Bits, NARROW, OBJECT_ID, UUID, WIDE};

/// Half of a plaintext or a ciphertext, of `LEN` bits, in the smallest integer type that holds it. Bits that carry
/// past its end are never read.
pub(super) trait Half<const LEN: u32>: Copy + Default {
    /// The upper half, and then the lower.
    fn split(bits: Bits) -> [Self; 2];

    fn join(halves: [Self; 2]) -> Bits;

    /// XORs this, big-endian, into the last bytes of `block`.
    fn xor_into(self, block: [u8; 16]) -> [u8; 16];

    /// Adds or subtracts the first `d` bytes of the MAC, as a big-endian number.
    fn combine<const ADD: bool>(self, mac: [u8; 16]) -> Self;
}

macro_rules! halves {
    ($($ty:ty => $len:ident),*) => {$(
        const _: () = {
            const MASK: $ty = <$ty>::MAX >> (<$ty>::BITS - $len);
            const SIZE: usize = size_of::<$ty>();
            const D: usize = 4 * $len.div_ceil(32) as usize + 4;

            impl Half<$len> for $ty {
                #[inline(always)]
                fn split(Bits { high, low }: Bits) -> [Self; 2] {
                    [(u128::from(high) << (128 - $len) | low >> $len) as Self, low as Self]
                }

                #[inline(always)]
                fn join([upper, lower]: [Self; 2]) -> Bits {
                    let (upper, lower) = (u128::from(upper & MASK), u128::from(lower & MASK));
                    Bits { high: (upper >> (128 - $len)) as u32, low: upper << $len | lower }
                }

                #[inline(always)]
                fn xor_into(self, mut block: [u8; 16]) -> [u8; 16] {
                    let end = Self::from_ne_bytes(bytes_before(16, &block)) ^ (self & MASK).to_be();
                    block[16 - SIZE..].copy_from_slice(&end.to_ne_bytes());
                    block
                }

                #[inline(always)]
                fn combine<const ADD: bool>(self, mac: [u8; 16]) -> Self {
                    let y = Self::from_be_bytes(bytes_before(D, &mac));
                    if ADD { self.wrapping_add(y) } else { self.wrapping_sub(y) }
                }
            }
        };
    )*};
}

halves!(u32 => NARROW, u64 => WIDE, u64 => OBJECT_ID, u128 => UUID);

/// The `N` bytes of `block` that come before the index `end`.
#[inline(always)]
fn bytes_before<const N: usize>(end: usize, block: &[u8; 16]) -> [u8; N] {
    let mut bytes = [0; N];
    bytes.copy_from_slice(&block[end - N..end]);
    bytes
}
