//! The types a primary key can have, as Rust types and as run-time values.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt::Debug;
use core::hash::Hash;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyType {
    I16,
    I32,
    I64,
    U32,
    U64,
    String,
    Uuid,
}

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

/// The keys that an entity can have: a type, narrowed by `max_key`.
#[derive(Clone, Copy)]
pub struct Keys {
    pub ty: KeyType,
    pub max: Option<u64>,
}

impl KeyType {
    #[inline]
    pub const fn is_integer(self) -> bool {
        !matches!(self, Self::String | Self::Uuid)
    }

    /// The least and the greatest integer; an empty range for other types.
    #[inline]
    pub const fn bounds(self) -> (i128, i128) {
        match self {
            Self::I16 => (i16::MIN as i128, i16::MAX as i128),
            Self::I32 => (i32::MIN as i128, i32::MAX as i128),
            Self::I64 => (i64::MIN as i128, i64::MAX as i128),
            Self::U32 => (0, u32::MAX as i128),
            Self::U64 => (0, u64::MAX as i128),
            Self::String | Self::Uuid => (0, -1),
        }
    }
}

impl Keys {
    #[inline]
    pub(crate) const fn bounds(self) -> (i128, i128) {
        match self.max {
            Some(max) => (0, max as i128),
            None => self.ty.bounds(),
        }
    }

    #[inline]
    pub(crate) const fn contains(self, key: i128) -> bool {
        let (min, max) = self.bounds();
        min <= key && key <= max
    }

    /// Whether any of these keys takes the wide form.
    #[inline]
    pub(crate) const fn reach_wide(self) -> bool {
        self.bounds().1 > i32::MAX as i128
    }

    /// What 64 bits of two's complement mean to this key type.
    #[inline]
    pub(crate) const fn wide_value(self, bits: u64) -> i128 {
        match self.ty {
            KeyType::U64 => bits as i128,
            _ => bits as i64 as i128,
        }
    }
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
