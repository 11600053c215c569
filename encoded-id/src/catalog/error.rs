//! Why an entity or a key was refused.

use std::fmt::{self, Debug, Display};
use std::string::String;

/// The error when a lock, an entity's name or options, or the text of a key is wrong.
///
/// The message holds no key.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(pub(super) String);

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

// `main` prints a returned error with `Debug`.
impl Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({self})")
    }
}

impl std::error::Error for Error {}
