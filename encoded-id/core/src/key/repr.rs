//! The Rust types of keys.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt::Debug;
use core::hash::Hash;

#[cfg(feature = "alloc")]
use super::Tuple;
use super::{KeyParts, KeyRef, KeyValue, MAX_PARTS, PartType};

/// Converts a key to and from what the formats work on.
pub trait Repr: Clone + Debug + Ord + Hash + Send + Sync + Unpin + 'static {
    const PARTS: KeyParts;

    /// Each part's [`Part::CODE`], and then zeros.
    const CODES: [u8; MAX_PARTS];

    fn view(&self) -> KeyRef<'_>;

    fn from_value(value: KeyValue) -> Option<Self>;
}

/// A key that is no tuple, and so may be a part of one.
pub trait Part: Repr {
    /// A number that no other Rust type has. `PartType` will not do, as two crates have an `ObjectId`.
    const CODE: u8;

    fn from_view(part: KeyRef<'_>) -> Option<Self>;
}

/// The `Part` with this code.
pub struct PartOfCode<const CODE: u8>;

pub trait NamesPart {
    type Part: Part;
}

/// Makes a type a key, from its code, its `PartType`, and its conversions to and from a view.
macro_rules! part {
    ($code:literal, $variant:ident, $ty:ty, |$this:ident| $view:expr, $pattern:pat => $from:expr $(, $owned:pat => $take:expr)?) => {
        impl Repr for $ty {
            const PARTS: KeyParts = KeyParts::one(PartType::$variant);
            const CODES: [u8; MAX_PARTS] = [$code, 0, 0, 0];

            #[inline]
            fn view(&self) -> KeyRef<'_> {
                let $this = self;
                $view
            }

            #[inline(always)]
            fn from_value(value: KeyValue) -> Option<Self> {
                $(if let $owned = value {
                    return Some($take);
                })?
                Self::from_view(value.view())
            }
        }

        impl Part for $ty {
            const CODE: u8 = $code;

            #[inline]
            fn from_view(part: KeyRef<'_>) -> Option<Self> {
                if let $pattern = part { $from } else { None }
            }
        }

        impl NamesPart for PartOfCode<$code> {
            type Part = $ty;
        }
    };
}

macro_rules! integers {
    ($($code:literal $variant:ident $ty:ty),*) => {$(
        part!($code, $variant, $ty, |key| KeyRef::Integer(i128::from(*key)), KeyRef::Integer(key) => key.try_into().ok());
    )*};
}

integers!(1 I16 i16, 2 I32 i32, 3 I64 i64, 4 U32 u32, 5 U64 u64);
#[cfg(feature = "alloc")]
part!(6, String, String, |key| KeyRef::Text(key), KeyRef::Text(key) => Some(key.into()), KeyValue::Text(key) => key);
#[cfg(feature = "uuid")]
part!(7, Uuid, uuid::Uuid, |key| KeyRef::Uuid(*key), KeyRef::Uuid(key) => Some(key));
#[cfg(feature = "bson")]
part!(8, ObjectId, bson::oid::ObjectId, |key| KeyRef::ObjectId(key.bytes()), KeyRef::ObjectId(key) => Some(key.into()));
#[cfg(feature = "bson2")]
part!(9, ObjectId, bson2::oid::ObjectId, |key| KeyRef::ObjectId(key.bytes()), KeyRef::ObjectId(key) => Some(key.into()));

#[cfg(feature = "alloc")]
macro_rules! tuples {
    ($(($($part:ident $index:tt),*) $($unused:literal)*;)*) => {$(
        impl<$($part: Part),*> Tuple for ($($part),*) {
            #[inline(always)]
            fn part(&self, index: usize) -> Option<KeyRef<'_>> {
                match index {
                    $($index => Some(self.$index.view()),)*
                    _ => None,
                }
            }
        }

        impl<$($part: Part),*> Repr for ($($part),*) {
            const PARTS: KeyParts = KeyParts::new(&[$($part::PARTS.first()),*]);
            const CODES: [u8; MAX_PARTS] = [$($part::CODE),* $(, $unused)*];

            #[inline]
            fn view(&self) -> KeyRef<'_> {
                KeyRef::Tuple(self)
            }

            #[inline]
            fn from_value(value: KeyValue) -> Option<Self> {
                let KeyValue::Tuple(tuple) = value else { return None };
                Some(($($part::from_view(tuple.part($index)?)?),*))
            }
        }
    )*};
}

#[cfg(feature = "alloc")]
tuples! {
    (A 0, B 1) 0 0;
    (A 0, B 1, C 2) 0;
    (A 0, B 1, C 2, D 3);
}
