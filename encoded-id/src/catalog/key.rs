//! A key of whatever type its entity has.

use std::fmt::{self, Debug};
use std::string::String;

use crate::encoded::Encoded;
use crate::format::raw;
use crate::key::{KeyRef, KeyValue};

/// A database key. `Debug` shows its type alone.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// A key of any of the integer types.
    Integer(i128),
    /// A `String` key.
    Text(String),
    /// A `Uuid` key.
    Uuid(uuid::Uuid),
}

impl Key {
    /// Calls `take` with the key as text, without allocating.
    ///
    /// ```
    /// # use encoded_id::catalog::Key;
    /// let mut line = String::from("id=");
    /// Key::Integer(42).with_text(|key| line.push_str(key));
    /// assert_eq!(line, "id=42");
    /// ```
    #[inline]
    pub fn with_text<T>(&self, take: impl FnOnce(&str) -> T) -> T {
        match self {
            Self::Text(key) => take(key),
            Self::Integer(key) if !(i128::from(i64::MIN)..=i128::from(u64::MAX)).contains(key) => {
                take(&std::format!("{key}"))
            }
            _ => take(raw::write(self.view()).as_ref().map_or("", Encoded::as_str)),
        }
    }

    #[inline]
    pub(super) fn view(&self) -> KeyRef<'_> {
        match self {
            Self::Integer(key) => KeyRef::Integer(*key),
            Self::Text(key) => KeyRef::Text(key),
            Self::Uuid(key) => KeyRef::Uuid(*key),
        }
    }

    #[inline]
    pub(super) fn new(key: KeyValue) -> Self {
        match key {
            KeyValue::Integer(key) => Self::Integer(key),
            KeyValue::Text(key) => Self::Text(key),
            KeyValue::Uuid(key) => Self::Uuid(key),
        }
    }
}

impl Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Integer(_) => "Integer(..)",
            Self::Text(_) => "Text(..)",
            Self::Uuid(_) => "Uuid(..)",
        })
    }
}
