//! The keys themselves.

#[cfg(feature = "alloc")]
use alloc::string::String;

#[cfg(feature = "alloc")]
use super::TupleValue;
use super::{KeyKind, KeyParts, Tuple};

/// A borrowed key of any type. It has no `Debug`, so that it cannot reach a log.
#[derive(Clone, Copy)]
pub enum KeyRef<'a> {
    Integer(i128),
    Text(&'a str),
    #[cfg(feature = "uuid")]
    Uuid(uuid::Uuid),
    ObjectId([u8; 12]),
    Tuple(&'a dyn Tuple),
}

/// An owned key of any type. It has no `Debug` either.
#[derive(Clone, PartialEq, Eq)]
pub enum KeyValue {
    Integer(i128),
    #[cfg(feature = "alloc")]
    Text(String),
    #[cfg(feature = "uuid")]
    Uuid(uuid::Uuid),
    ObjectId([u8; 12]),
    #[cfg(feature = "alloc")]
    Tuple(TupleValue),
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
            Self::ObjectId(key) => KeyRef::ObjectId(*key),
            #[cfg(feature = "alloc")]
            Self::Tuple(key) => KeyRef::Tuple(key),
        }
    }
}

impl<'a> KeyRef<'a> {
    /// `None` for a tuple.
    #[inline]
    pub fn kind(&self) -> Option<KeyKind> {
        Some(match self {
            Self::Integer(_) => KeyKind::Integer,
            Self::Text(_) => KeyKind::String,
            #[cfg(feature = "uuid")]
            Self::Uuid(_) => KeyKind::Uuid,
            Self::ObjectId(_) => KeyKind::ObjectId,
            Self::Tuple(_) => return None,
        })
    }

    /// A key that is no tuple is its own only part.
    #[inline(always)]
    pub fn parts(self) -> impl Iterator<Item = KeyRef<'a>> {
        (0..).map_while(move |index| match self {
            Self::Tuple(tuple) => tuple.part(index),
            key => (index == 0).then_some(key),
        })
    }

    /// An owned copy. `None` for a tuple.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn to_value(self) -> Option<KeyValue> {
        Some(match self {
            Self::Integer(key) => KeyValue::Integer(key),
            Self::Text(key) => KeyValue::Text(key.into()),
            #[cfg(feature = "uuid")]
            Self::Uuid(key) => KeyValue::Uuid(key),
            Self::ObjectId(key) => KeyValue::ObjectId(key),
            Self::Tuple(_) => return None,
        })
    }

    /// Whether the key has as many parts as `parts`, each of that kind.
    #[inline]
    pub fn is_of(self, parts: KeyParts) -> bool {
        match self.kind() {
            Some(kind) => parts.is(kind),
            None => {
                let kinds = parts.types().iter().map(|ty| Some(ty.kind()));
                parts.is_tuple() && self.parts().map(|part| part.kind()).eq(kinds)
            }
        }
    }
}
