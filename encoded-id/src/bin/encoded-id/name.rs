//! Entity names, and their zero-points.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::str::FromStr;

use encoded_id_core::format::xor::first_overlap;
use encoded_id_lock::declaration::digest;

#[derive(Clone, PartialEq, Eq)]
pub struct EntityName {
    pub text: String,
    /// The first 8 bytes of its SHA-256, little-endian. The low half is the zero-point.
    pub digest: u64,
}

impl FromStr for EntityName {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.trim().is_empty() {
            return Err("a name cannot be empty");
        }
        Ok(Self { text: text.into(), digest: digest(text) })
    }
}

impl Display for EntityName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

/// The names in order, each once.
pub fn distinct(names: &[EntityName]) -> Vec<&EntityName> {
    let firsts = names.iter().enumerate().filter(|&(index, name)| !names[..index].contains(name));
    firsts.map(|(_, name)| name).collect()
}

pub fn write_zero_points(names: &[EntityName], out: &mut impl Write) -> io::Result<()> {
    let names = distinct(names);
    for EntityName { text, digest } in &names {
        writeln!(
            out,
            "name = {text:?}, zero_point = 0x{:04x}_{:04x}",
            digest >> 16 & 0xffff,
            digest & 0xffff
        )?;
    }
    let pairs =
        names.iter().enumerate().flat_map(|(index, b)| names[..index].iter().map(move |a| (a, b)));
    let overlaps = pairs.map(|(a, b)| (first_overlap(a.digest, b.digest), a, b));
    if let Some((key, a, b)) = overlaps.min_by_key(|&(key, ..)| key) {
        writeln!(
            out,
            "closest: {a} and {b} meet at key {key}; a max_key below that keeps all their ids \
             apart"
        )?;
    }
    Ok(())
}
