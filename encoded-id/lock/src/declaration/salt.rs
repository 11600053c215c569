//! A Hashids salt. The lock stores only its hash, so it notices a change without revealing the
//! salt.

use std::ffi::OsString;

use encoded_id_core::format::hashids::SALT_VARIABLE;

use super::digest::digest;

/// Two salts are equal if their hashes are.
#[derive(Clone)]
pub struct Salt {
    pub hash: u64,
    /// `None` if it was read from the lock.
    pub text: Option<String>,
}

impl Salt {
    /// The salts in all variables whose names start with `ENCODED_ID_SALT`.
    pub fn in_environment() -> impl Iterator<Item = Self> {
        Self::variables().filter_map(|(_, salt)| salt.into_string().ok()).map(Self::new)
    }

    /// The name and value of each such variable that is not empty.
    pub fn variables() -> impl Iterator<Item = (OsString, OsString)> {
        std::env::vars_os().filter(|(name, salt)| {
            name.as_encoded_bytes().starts_with(SALT_VARIABLE.as_bytes()) && !salt.is_empty()
        })
    }

    /// The lock writes `salt` as `salt_hash`.
    pub(super) const SUFFIX: &str = "_hash";

    pub fn new(text: String) -> Self {
        // Without this prefix, a salt equal to an entity's name would be given away by a hash that
        // matches the entity's zero-point.
        Self { hash: digest(&format!("encoded-id salt:{text}")), text: Some(text) }
    }
}

impl PartialEq for Salt {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash
    }
}

impl Eq for Salt {}
