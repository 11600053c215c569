//! A key of whatever type its entity has.

use std::fmt::{self, Debug};
use std::string::{String, ToString};
use std::vec::Vec;

use crate::encoded::Encoded;
use crate::format::raw;
use crate::key::{KeyRange, KeyRef, KeyValue, PartType, Tuple};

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
    /// The bytes of an `ObjectId`.
    ObjectId([u8; 12]),
    /// The parts of a tuple, none of which is a tuple itself.
    Tuple(Vec<Self>),
}

impl Key {
    /// Calls `take` with the key as text. A tuple is a JSON array, and only that allocates.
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
            Self::Tuple(parts) => take(&json_array(parts)),
            Self::Integer(_) | Self::Uuid(_) | Self::ObjectId(_) => {
                take(raw::text::write(self.view()).as_ref().map_or("", Encoded::as_str))
            }
        }
    }

    /// One part of a tuple from its text. The Python package uses this.
    #[doc(hidden)]
    pub fn __from_text(text: &str, ty: PartType) -> Option<Self> {
        raw::text::read(text, KeyRange::of(ty)).ok().map(Self::new)
    }

    #[inline]
    pub(super) fn view(&self) -> KeyRef<'_> {
        match self {
            Self::Integer(key) => KeyRef::Integer(*key),
            Self::Text(key) => KeyRef::Text(key),
            Self::Uuid(key) => KeyRef::Uuid(*key),
            Self::ObjectId(key) => KeyRef::ObjectId(*key),
            Self::Tuple(_) => KeyRef::Tuple(self),
        }
    }

    #[inline]
    pub(super) fn new(key: KeyValue) -> Self {
        match key {
            KeyValue::Integer(key) => Self::Integer(key),
            KeyValue::Text(key) => Self::Text(key),
            KeyValue::Uuid(key) => Self::Uuid(key),
            KeyValue::ObjectId(key) => Self::ObjectId(key),
            KeyValue::Tuple(key) => {
                let parts = KeyRef::Tuple(&key).parts().filter_map(KeyRef::to_value);
                Self::Tuple(parts.map(Self::new).collect())
            }
        }
    }
}

fn json_array(parts: &[Key]) -> String {
    let part = |part: &Key| match part {
        Key::Integer(_) | Key::Tuple(_) => part.with_text(str::to_string),
        Key::Text(_) | Key::Uuid(_) | Key::ObjectId(_) => {
            part.with_text(|text| serde_json::Value::from(text).to_string())
        }
    };
    std::format!("[{}]", parts.iter().map(part).collect::<Vec<_>>().join(","))
}

#[doc(hidden)]
impl Tuple for Key {
    fn part(&self, index: usize) -> Option<KeyRef<'_>> {
        if let Self::Tuple(parts) = self { parts.get(index).map(Self::view) } else { None }
    }
}

impl Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Integer(_) => "Integer(..)",
            Self::Text(_) => "Text(..)",
            Self::Uuid(_) => "Uuid(..)",
            Self::ObjectId(_) => "ObjectId(..)",
            Self::Tuple(_) => "Tuple(..)",
        })
    }
}
