//! Which key ranges let an `xor` id equal an id of another name or format.

use crate::frame::Frame;
use crate::key::KeyRange;
use crate::text_shape::BASE64URL as ALPHABET;

/// The least key that a table must reach for the `xor` ids of two names to overlap.
///
/// Two keys share a text when they differ by the XOR of the zero-points, so one of them must
/// have that difference's top bit.
pub const fn first_overlap(a: u64, b: u64) -> u64 {
    match (a ^ b) as u32 {
        0 => 0,
        narrow @ ..0x8000_0000 => 1 << narrow.ilog2(),
        // No two narrow keys from 0 up differ in the sign bit.
        _ => 1 << (a ^ b).ilog2(),
    }
}

/// Whether a key in `0..=max_a` under `a` has the `xor` id of a key in `0..=max_b` under `b`.
pub const fn ranges_overlap(a: u64, max_a: u64, b: u64, max_b: u64) -> bool {
    const NARROW: u64 = i32::MAX as u64;
    let narrow_a = if max_a < NARROW { max_a } else { NARROW };
    let narrow_b = if max_b < NARROW { max_b } else { NARROW };
    least_xor((a ^ b) as u32 as u64, narrow_a) <= narrow_b
        || (max_a > NARROW && max_b > NARROW && least_xor(a ^ b, max_a) <= max_b)
}

/// The least `key ^ difference` for a key in `0..=max`.
const fn least_xor(difference: u64, max: u64) -> u64 {
    let mut key = 0;
    let mut bit = 1 << 63;
    while bit != 0 {
        if key | (difference & bit) <= max {
            key |= difference & bit;
        }
        bit >>= 1;
    }
    key ^ difference
}

/// Whether an `xor` id could be all digits, like a raw key. A narrow id ends in `A`, `Q`, `g` or
/// `w`, but a wide one can be 11 digits.
pub(super) const fn may_be_decimal(digest: u64, keys: KeyRange) -> bool {
    let (min, max) = keys.bounds();
    // Leading characters that encode only bits above the greatest key are the same in every wide
    // id. If one is not a digit, no id is a number.
    let mut shift = 58;
    while min == 0 && max >> shift == 0 {
        if !ALPHABET[(digest >> shift) as usize & 63].is_ascii_digit() {
            return false;
        }
        shift -= 6;
    }
    true
}

/// Whether an `xor` id could also be a global id in `frame`. A short `namespace:key` is 4 or 8
/// bytes, just as an `xor` id is.
pub(super) const fn may_be_global(digest: u64, frame: &Frame, keys: KeyRange) -> bool {
    let head_len = frame.before_len();
    if head_len == 0 || head_len >= 8 {
        return head_len == 0;
    }
    let mut head = 0;
    let mut index = 0;
    while index < head_len {
        head = head << 8 | frame.before_byte(index) as u64;
        index += 1;
    }

    // The head fixes the top bits of the `xor` key and leaves the others free.
    let (min, max) = keys.bounds();
    if head_len < 4 {
        let free = 32 - 8 * head_len;
        let least = ((head as u32 ^ digest as u32 >> free) << free) as i32 as i128;
        if least <= max && least + (1 << free) > min {
            return true;
        }
    }
    let free = 64 - 8 * head_len;
    let least = keys.wide_value((head ^ digest >> free) << free);
    keys.reach_wide() && least <= max && least + (1 << free) > min
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_overlap_where_a_search_finds_two_keys() {
        for difference in 0..64 {
            for max_a in 0..40 {
                for max_b in 0..40 {
                    let found = (0..=max_a).any(|key| key ^ difference <= max_b);
                    assert_eq!(ranges_overlap(0, max_a, difference, max_b), found);
                }
                let reached = max_a >= first_overlap(0, difference);
                assert_eq!(ranges_overlap(0, max_a, difference, max_a), reached);
            }
        }
    }

    #[test]
    fn names_that_differ_in_the_sign_bit_meet_only_among_wide_keys() {
        let difference = 1 << 40 | 1 << 31 | 5;
        assert_eq!(first_overlap(0, difference), 1 << 40);
        assert!(!ranges_overlap(0, (1 << 40) - 1, difference, (1 << 40) - 1));
        assert!(ranges_overlap(0, 1 << 40, difference, 1 << 40));
    }
}
