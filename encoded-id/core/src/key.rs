//! Keys of any type, as run-time values.

#[cfg(feature = "alloc")]
use alloc::string::String;

/// The type of an entity's keys. Each variant is named after its Rust type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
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
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct KeyRange {
    pub ty: KeyType,
    pub max: Option<u64>,
}

#[doc(hidden)]
impl KeyType {
    pub const ALL: &[Self] =
        &[Self::I16, Self::I32, Self::I64, Self::U32, Self::U64, Self::String, Self::Uuid];

    /// As in Rust, and in `key = "..."`.
    pub const fn name(self) -> &'static str {
        ["i16", "i32", "i64", "u32", "u64", "String", "Uuid"][self as usize]
    }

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

impl KeyRange {
    #[inline]
    pub const fn up_to(self, max: Option<u64>) -> Self {
        match (self.max, max) {
            (Some(own), Some(max)) if own < max => self,
            (_, Some(_)) => Self { max, ..self },
            (_, None) => self,
        }
    }

    #[inline]
    pub const fn bounds(self) -> (i128, i128) {
        match self.max {
            Some(max) => (0, max as i128),
            None => self.ty.bounds(),
        }
    }

    #[inline]
    pub const fn contains(self, key: i128) -> bool {
        let (min, max) = self.bounds();
        min <= key && key <= max
    }

    /// Whether any of these keys is wide: above `i32::MAX`, so that it is encoded in 64 bits.
    #[inline]
    pub const fn reach_wide(self) -> bool {
        self.bounds().1 > i32::MAX as i128
    }

    /// What 64 bits of two's complement mean to this key type.
    #[inline]
    pub const fn wide_value(self, bits: u64) -> i128 {
        match self.ty {
            KeyType::U64 => bits as i128,
            _ => bits as i64 as i128,
        }
    }
}
