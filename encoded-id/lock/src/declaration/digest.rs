//! The hash that ids derive from.

use sha2::{Digest, Sha256};

/// The first 8 bytes of the name's SHA-256, little-endian. The low half is the zero-point.
pub fn digest(name: &str) -> u64 {
    let hash = Sha256::digest(name);
    u64::from_le_bytes(std::array::from_fn(|index| hash[index]))
}
