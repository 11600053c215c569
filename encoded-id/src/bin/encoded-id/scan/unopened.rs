//! Names each text that looks like a sealed id and does not open, so that a wrong secret does not
//! pass for an empty log.

use std::collections::HashSet;
use std::hash::BuildHasher;

use encoded_id::migration::FormatKind;

use super::place::Place;
use crate::find::{Found, Meaning};
use crate::{Result, warn};

/// Past this many, a text may be named again, which keeps the memory constant.
const MAX_REMEMBERED: usize = 100_000;

#[derive(Default)]
pub struct Unopened {
    /// The hashes of those that are named. A word such as `user_permissions` may be on every line.
    named: HashSet<u64>,
    has_any_opened: bool,
    has_any_failed: bool,
}

impl Unopened {
    pub fn note(&mut self, found: &Found<'_>, place: &Place) {
        match &found.meaning {
            Meaning::Rows(rows) => {
                self.has_any_opened |= rows.iter().any(|row| row.0.format() == FormatKind::Sealed);
            }
            Meaning::Unopened(pattern) => {
                self.has_any_failed |= pattern.format() == FormatKind::Sealed;
                if self.named.len() == MAX_REMEMBERED {
                    self.named.clear();
                }
                if self.named.insert(self.named.hasher().hash_one(&found.id)) {
                    warn(format_args!("{place}: {}", pattern.unopened(&found.id)));
                }
            }
        }
    }

    pub fn finish(&self) -> Result<()> {
        if self.has_any_opened || !self.has_any_failed {
            return Ok(());
        }
        Err("no sealed id opened; check that ENCODED_ID_KEYS has the service's secrets".into())
    }
}
