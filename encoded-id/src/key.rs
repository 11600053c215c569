//! The types a primary key can have.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt::Debug;
use core::hash::Hash;

pub use encoded_id_core::key::{KeyRange, KeyRef, KeyType, KeyValue};

/// A type that a primary key can have.
///
/// These are `i16`, `i32`, `i64`, `u32`, `u64`, `String` (feature `alloc`) and
/// `uuid::Uuid` (feature `uuid`). The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a supported key type",
    label = "unsupported key type",
    note = "use `i16`, `i32`, `i64`, `u32`, `u64`, `String` (feature `alloc`) or `Uuid` (feature `uuid`)"
)]
pub trait Key: Repr + Clone + Debug + Ord + Hash + Send + Sync + Unpin + 'static {}

/// Seals [`Key`], and converts to and from what the formats work on.
pub trait Repr: Sized {
    const TYPE: KeyType;

    fn view(&self) -> KeyRef<'_>;

    fn from_value(value: KeyValue) -> Option<Self>;
}

macro_rules! integer_keys {
    ($($ty:ident => $variant:ident),*) => {$(
        impl Key for $ty {}

        impl Repr for $ty {
            const TYPE: KeyType = KeyType::$variant;

            #[inline]
            fn view(&self) -> KeyRef<'_> {
                KeyRef::Integer(i128::from(*self))
            }

            #[inline]
            fn from_value(value: KeyValue) -> Option<Self> {
                match value.view() {
                    KeyRef::Integer(key) => key.try_into().ok(),
                    _ => None,
                }
            }
        }
    )*};
}

integer_keys!(i16 => I16, i32 => I32, i64 => I64, u32 => U32, u64 => U64);

#[cfg(feature = "alloc")]
impl Key for String {}

#[cfg(feature = "alloc")]
impl Repr for String {
    const TYPE: KeyType = KeyType::String;

    #[inline]
    fn view(&self) -> KeyRef<'_> {
        KeyRef::Text(self)
    }

    #[inline]
    fn from_value(value: KeyValue) -> Option<Self> {
        match value {
            KeyValue::Text(key) => Some(key),
            _ => None,
        }
    }
}

#[cfg(feature = "uuid")]
impl Key for uuid::Uuid {}

#[cfg(feature = "uuid")]
impl Repr for uuid::Uuid {
    const TYPE: KeyType = KeyType::Uuid;

    #[inline]
    fn view(&self) -> KeyRef<'_> {
        KeyRef::Uuid(*self)
    }

    #[inline]
    fn from_value(value: KeyValue) -> Option<Self> {
        match value {
            KeyValue::Uuid(key) => Some(key),
            _ => None,
        }
    }
}
