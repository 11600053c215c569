//! A salt, which the lock must recognize and must not hold.

use std::format;
use std::string::String;

use super::digest::digest;

/// Two are equal if their hashes are.
#[derive(Clone)]
pub struct Salt {
    pub hash: u64,
    /// `None` if it was read from the lock.
    pub text: Option<String>,
}

impl Salt {
    /// What the lock adds to the option's name.
    pub(super) const SUFFIX: &str = "_hash";

    pub fn new(text: String) -> Self {
        // Without the label, a salt that is also an entity's name would show as its zero-point.
        Self { hash: digest(&format!("encoded-id salt:{text}")), text: Some(text) }
    }
}

impl PartialEq for Salt {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash
    }
}

impl Eq for Salt {}
