//! The types a primary key can have.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt::Debug;
use core::hash::Hash;

pub use encoded_id_core::key::{KeyKind, KeyParts, KeyRange, KeyRef, KeyValue, PartType};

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
    const TYPE: PartType;

    fn view(&self) -> KeyRef<'_>;

    fn from_value(value: KeyValue) -> Option<Self>;
}

macro_rules! integer_keys {
    ($($ty:ident => $variant:ident),*) => {$(
        impl Key for $ty {}

        impl Repr for $ty {
            const TYPE: PartType = PartType::$variant;

            #[inline]
            fn view(&self) -> KeyRef<'_> {
                KeyRef::Integer(i128::from(*self))
            }

            #[inline]
            fn from_value(value: KeyValue) -> Option<Self> {
                if let KeyRef::Integer(key) = value.view() { key.try_into().ok() } else { None }
            }
        }
    )*};
}

integer_keys!(i16 => I16, i32 => I32, i64 => I64, u32 => U32, u64 => U64);

#[cfg(feature = "alloc")]
impl Key for String {}

#[cfg(feature = "alloc")]
impl Repr for String {
    const TYPE: PartType = PartType::String;

    #[inline]
    fn view(&self) -> KeyRef<'_> {
        KeyRef::Text(self)
    }

    #[inline]
    fn from_value(value: KeyValue) -> Option<Self> {
        if let KeyValue::Text(key) = value { Some(key) } else { None }
    }
}

#[cfg(feature = "uuid")]
impl Key for uuid::Uuid {}

#[cfg(feature = "uuid")]
impl Repr for uuid::Uuid {
    const TYPE: PartType = PartType::Uuid;

    #[inline]
    fn view(&self) -> KeyRef<'_> {
        KeyRef::Uuid(*self)
    }

    #[inline]
    fn from_value(value: KeyValue) -> Option<Self> {
        if let KeyValue::Uuid(key) = value { Some(key) } else { None }
    }
}
