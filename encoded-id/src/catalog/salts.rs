//! Hashids salts that do not come from the environment.

use std::collections::BTreeMap;
use std::fmt::{self, Debug};
use std::string::String;
use std::vec::Vec;

/// What a lock lacks of its Hashids entities, for [`Catalog::read_with`](super::Catalog::read_with).
///
/// A lock has only the hash of a `salt`, and only the name of a `salt_env`. `Debug` shows no value.
///
/// ```
/// use encoded_id::catalog::Salts;
///
/// let salts = Salts::new().salt("users").salt("posts").salt_env("SECRET_KEY", "s3cret");
/// assert_eq!(format!("{salts:?}"), "Salts { .. }");
/// ```
#[derive(Clone, Default)]
pub struct Salts {
    pub(super) salts: Vec<String>,
    pub(super) variables: BTreeMap<String, String>,
}

impl Salts {
    /// Makes an empty set.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a `salt`. Each entity takes the one whose hash it has in the lock.
    #[must_use]
    pub fn salt(mut self, salt: impl Into<String>) -> Self {
        self.salts.push(salt.into());
        self
    }

    /// Gives the value of a variable that a `salt_env` names. An empty value counts as none.
    #[must_use]
    pub fn salt_env(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.variables.insert(name.into(), value.into());
        self
    }
}

impl Debug for Salts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Salts").finish_non_exhaustive()
    }
}
