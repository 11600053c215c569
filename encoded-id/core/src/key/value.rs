//! The keys themselves.

#[cfg(feature = "alloc")]
use alloc::string::String;

use super::KeyKind;

/// A borrowed key of any type. It has no `Debug`, so that it cannot reach a log.
#[derive(Clone, Copy)]
pub enum KeyRef<'a> {
    Integer(i128),
    Text(&'a str),
    #[cfg(feature = "uuid")]
    Uuid(uuid::Uuid),
}

/// An owned key of any type. It has no `Debug` either.
#[derive(Clone, PartialEq, Eq)]
pub enum KeyValue {
    Integer(i128),
    #[cfg(feature = "alloc")]
    Text(String),
    #[cfg(feature = "uuid")]
    Uuid(uuid::Uuid),
}

impl KeyValue {
    #[inline]
    pub fn view(&self) -> KeyRef<'_> {
        match self {
            Self::Integer(key) => KeyRef::Integer(*key),
            #[cfg(feature = "alloc")]
            Self::Text(key) => KeyRef::Text(key),
            #[cfg(feature = "uuid")]
            Self::Uuid(key) => KeyRef::Uuid(*key),
        }
    }
}

impl KeyRef<'_> {
    #[inline]
    pub fn kind(&self) -> KeyKind {
        match self {
            Self::Integer(_) => KeyKind::Integer,
            Self::Text(_) => KeyKind::String,
            #[cfg(feature = "uuid")]
            Self::Uuid(_) => KeyKind::Uuid,
        }
    }
}
