//! A salt, which the lock must recognize and must not hold.

use std::format;
use std::string::String;

use super::digest::digest;
use crate::format::hashids::SALT_VARIABLE;

/// Two are equal if their hashes are.
#[derive(Clone)]
pub struct Salt {
    pub hash: u64,
    /// `None` if it was read from the lock.
    pub text: Option<String>,
}

impl Salt {
    /// Those in the variables whose names start with `ENCODED_ID_SALT`.
    pub fn in_environment() -> impl Iterator<Item = Self> {
        let variables = std::env::vars_os()
            .filter(|(name, _)| name.as_encoded_bytes().starts_with(SALT_VARIABLE.as_bytes()));
        variables
            .filter_map(|(_, salt)| salt.into_string().ok())
            .filter(|salt| !salt.is_empty())
            .map(Self::new)
    }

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
