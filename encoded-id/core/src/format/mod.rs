//! The wire formats. Each is a plain value that knows nothing of entities.

#[cfg(feature = "alloc")]
mod base64url;
mod cause;
mod digits;
#[cfg(feature = "sealed")]
mod ff1;
#[cfg(feature = "alloc")]
pub mod global;
pub mod overlap;
pub mod raw;
#[cfg(feature = "sealed")]
pub mod ring;
#[cfg(feature = "sealed")]
mod sealed;
mod xor;

use core::fmt::{self, Display};

pub use self::cause::Cause;
#[cfg(feature = "sealed")]
pub use self::ring::Ring;
use crate::encoded::{Encoded, MAX_LEN};
use crate::key::{KeyRef, KeyType, KeyValue, Keys};

/// Without the `sealed` feature there is no ring to pass.
#[cfg(not(feature = "sealed"))]
pub enum Ring {}

/// A format with its options. `digest` is the first 8 bytes of SHA-256 of a name, little-endian.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Xor { digest: u64, padded: bool },
    Sealed { digest: u64, prefix: &'static str },
    Base64Url,
    Global { namespace: &'static str, url_safe: bool },
    Raw,
}

/// One of the wire formats. It displays as it is written in `format = "..."`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FormatKind {
    /// Formation's obfuscated integers.
    Xor,
    /// Encrypted integers.
    Sealed,
    /// Microsoft Graph's encoded keys.
    Base64Url,
    /// Relay's and Reaction Commerce's opaque ids.
    Global,
    /// The key itself.
    Raw,
}

/// What a text held.
pub struct Reading {
    pub key: KeyValue,
    /// The place in the keyring of the secret that opened it; 0 for other formats.
    pub secret: usize,
}

impl From<KeyValue> for Reading {
    #[inline]
    fn from(key: KeyValue) -> Self {
        Self { key, secret: 0 }
    }
}

// `read` and `write` are always inlined: an entity's format is a constant, so only its arm is left.
impl Format {
    /// The id of `key`. A `ring` of `None` means the installed one.
    #[inline(always)]
    #[cfg_attr(not(feature = "sealed"), expect(unused_variables))]
    pub fn write(
        &self,
        key: KeyRef<'_>,
        keys: Keys,
        ring: Option<&Ring>,
    ) -> Result<Encoded, Cause> {
        check_key(key, keys)?;
        match (*self, key) {
            (Self::Xor { digest, padded }, KeyRef::Integer(key)) => {
                Ok(xor::write(digest, padded, key))
            }
            #[cfg(feature = "sealed")]
            (Self::Sealed { digest, prefix }, KeyRef::Integer(key)) => {
                sealed::write(digest, prefix, key, ring)
            }
            #[cfg(feature = "alloc")]
            (Self::Base64Url, _) => raw::with_text(key, base64url::write),
            #[cfg(feature = "alloc")]
            (Self::Global { namespace, url_safe }, _) => {
                raw::with_text(key, |key| global::wrap(namespace, key, url_safe))
            }
            (Self::Raw, _) => raw::write(key),
            _ => Err(Cause::Unsupported),
        }
    }

    /// The key in `text`. A `ring` of `None` means the installed one.
    #[inline(always)]
    #[cfg_attr(not(feature = "sealed"), expect(unused_variables))]
    pub fn read(&self, text: &str, keys: Keys, ring: Option<&Ring>) -> Result<Reading, Cause> {
        match *self {
            Self::Xor { digest, .. } => {
                xor::read(digest, text, keys).map(|key| KeyValue::Integer(key).into())
            }
            #[cfg(feature = "sealed")]
            Self::Sealed { digest, prefix } => sealed::read(digest, prefix, text, keys, ring),
            #[cfg(feature = "alloc")]
            Self::Base64Url => base64url::read(text, keys).map(Reading::from),
            #[cfg(feature = "alloc")]
            Self::Global { namespace, .. } => {
                global::read(namespace, text, keys).map(Reading::from)
            }
            Self::Raw => raw::read(text, keys).map(Reading::from),
            #[cfg(not(feature = "sealed"))]
            _ => Err(Cause::Unsupported),
        }
    }

    pub const fn kind(&self) -> FormatKind {
        match self {
            Self::Xor { .. } => FormatKind::Xor,
            Self::Sealed { .. } => FormatKind::Sealed,
            Self::Base64Url => FormatKind::Base64Url,
            Self::Global { .. } => FormatKind::Global,
            Self::Raw => FormatKind::Raw,
        }
    }

    /// Why this format cannot hold keys of type `ty`, if it cannot.
    pub const fn refuses(&self, ty: KeyType) -> Option<&'static str> {
        match self {
            Self::Xor { .. } | Self::Sealed { .. } if !ty.is_integer() => Some(
                "`xor` (the default) and `sealed` take integer keys only; \
                 use the format `base64url`, `global` or `raw`",
            ),
            Self::Base64Url if ty.is_integer() => Some(
                "`base64url` takes `String` and `Uuid` keys only; \
                 use the format `xor`, `sealed`, `global` or `raw`",
            ),
            _ => None,
        }
    }

    /// Whether the id is meant to hide the key, so that a global id must wrap the id instead.
    pub const fn hides_key(&self) -> bool {
        matches!(self, Self::Xor { .. } | Self::Sealed { .. })
    }

    /// Completes the words "expected ...".
    pub fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Xor { .. } => f.write_str("6 or 11 characters of base64url"),
            Self::Sealed { prefix, .. } => write!(f, "`{prefix}_` and 11 or 17 letters and digits"),
            Self::Base64Url => f.write_str("the key in base64url"),
            Self::Global { namespace, .. } => {
                write!(f, "a global id of the namespace `{namespace}`")
            }
            Self::Raw => f.write_str("the key as text"),
        }
    }
}

#[inline(always)]
pub fn check_key(key: KeyRef<'_>, keys: Keys) -> Result<(), Cause> {
    match key {
        KeyRef::Integer(key) if !keys.contains(key) => Err(Cause::KeyOutOfRange),
        KeyRef::Text("") => Err(Cause::KeyEmpty),
        KeyRef::Text(key) if key.len() > MAX_LEN => Err(Cause::KeyTooLong),
        _ => Ok(()),
    }
}

impl Display for FormatKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Xor => "xor",
            Self::Sealed => "sealed",
            Self::Base64Url => "base64url",
            Self::Global => "global",
            Self::Raw => "raw",
        })
    }
}
