//! What a format implements.

use core::fmt;

use super::cause::Cause;
use crate::encoded::Encoded;
use crate::key::{KeyRange, KeyRef, KeyValue};
use crate::spec::FormatSpec;

/// The result of reading an id.
pub struct Decoded {
    pub key: KeyValue,
    /// The place in the keyring of the secret that opened it; 0 for other formats.
    pub secret: usize,
    /// Whether the form would now write a different id for the key, because this one was made with
    /// an older secret or another blocklist.
    pub is_older: bool,
}

impl From<KeyValue> for Decoded {
    #[inline]
    fn from(key: KeyValue) -> Self {
        Self { key, secret: 0, is_older: false }
    }
}

/// A format also has `new` and `shape`, which are `const` and so cannot be in a trait.
///
/// A format whose feature is off leaves out `write` and `read`, and the derive refuses that format.
/// `sealed` always leaves them out, as its own `seal` and `open` also take a keyring.
pub(crate) trait WireFormat {
    const SPEC: FormatSpec;

    fn write(&self, _: KeyRef<'_>) -> Result<Encoded, Cause> {
        Err(Cause::Unsupported)
    }

    fn read(&self, _: &str, _: KeyRange) -> Result<Decoded, Cause> {
        Err(Cause::Unsupported)
    }

    fn describe(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result;

    fn pattern(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}
