//! Lookup tables for an alphabet of digits.

/// The two digits of each value below the base squared, the first in the low byte.
pub(crate) const fn digit_pairs<const N: usize>(alphabet: &[u8]) -> [u16; N] {
    let base = alphabet.len();
    let mut pairs = [0; N];
    let mut value = 0;
    while value < N {
        pairs[value] = u16::from_le_bytes([alphabet[value / base], alphabet[value % base]]);
        value += 1;
    }
    pairs
}

/// The value of each byte in `alphabet`, and -1 for the others.
pub(crate) const fn digit_values(alphabet: &[u8]) -> [i8; 256] {
    let mut values = [-1; 256];
    let mut value = 0;
    while value < alphabet.len() {
        values[alphabet[value] as usize] = value as i8;
        value += 1;
    }
    values
}
