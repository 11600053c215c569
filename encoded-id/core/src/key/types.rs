//! The type of an entity's keys.

use core::fmt::{self, Display};

use super::KeyKind;

/// The type of one column of a key. Each variant is named after its Rust type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartType {
    I16,
    I32,
    I64,
    U32,
    U64,
    String,
    Uuid,
}

impl PartType {
    pub const ALL: &[Self] =
        &[Self::I16, Self::I32, Self::I64, Self::U32, Self::U64, Self::String, Self::Uuid];

    /// The name, the kind and the bounds.
    #[inline]
    const fn spec(self) -> (&'static str, KeyKind, (i128, i128)) {
        match self {
            Self::I16 => ("i16", KeyKind::Integer, (i16::MIN as i128, i16::MAX as i128)),
            Self::I32 => ("i32", KeyKind::Integer, (i32::MIN as i128, i32::MAX as i128)),
            Self::I64 => ("i64", KeyKind::Integer, (i64::MIN as i128, i64::MAX as i128)),
            Self::U32 => ("u32", KeyKind::Integer, (0, u32::MAX as i128)),
            Self::U64 => ("u64", KeyKind::Integer, (0, u64::MAX as i128)),
            Self::String => ("String", KeyKind::String, NO_INTEGERS),
            Self::Uuid => ("Uuid", KeyKind::Uuid, NO_INTEGERS),
        }
    }

    /// As in Rust, and in `key = "..."`.
    pub const fn name(self) -> &'static str {
        self.spec().0
    }

    #[inline]
    pub const fn kind(self) -> KeyKind {
        self.spec().1
    }

    /// The least and the greatest integer; an empty range for other kinds.
    #[inline]
    pub const fn bounds(self) -> (i128, i128) {
        self.spec().2
    }
}

const NO_INTEGERS: (i128, i128) = (0, -1);

/// The types of a key's parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct KeyParts(PartType);

impl KeyParts {
    #[inline]
    pub const fn one(ty: PartType) -> Self {
        Self(ty)
    }

    #[inline]
    pub const fn first(self) -> PartType {
        self.0
    }

    /// Whether a key is one value of this kind.
    #[inline]
    pub const fn is(self, kind: KeyKind) -> bool {
        self.0.kind().is(kind)
    }

    #[inline]
    pub const fn is_integer(self) -> bool {
        self.is(KeyKind::Integer)
    }
}

/// As in `key = "..."`.
impl Display for KeyParts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}
