//! The type of an entity's keys.

use core::fmt::{self, Display};

use super::KeyKind;

/// The type of a key, or of one part of a tuple. Each variant is named after its Rust type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartType {
    I16,
    I32,
    I64,
    U32,
    U64,
    String,
    Uuid,
    ObjectId,
}

impl PartType {
    pub const ALL: &[Self] = &[
        Self::I16,
        Self::I32,
        Self::I64,
        Self::U32,
        Self::U64,
        Self::String,
        Self::Uuid,
        Self::ObjectId,
    ];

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
            Self::ObjectId => ("ObjectId", KeyKind::ObjectId, NO_INTEGERS),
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

pub(super) const NO_INTEGERS: (i128, i128) = (0, -1);

pub const MAX_PARTS: usize = 4;

/// The types of a key's parts. A key with more than one is a tuple.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct KeyParts {
    /// Those past `len` repeat the first.
    types: [PartType; MAX_PARTS],
    len: u8,
}

impl KeyParts {
    #[inline]
    pub const fn one(ty: PartType) -> Self {
        Self { types: [ty; MAX_PARTS], len: 1 }
    }

    /// `given` has 1 to `MAX_PARTS` types.
    #[inline]
    pub const fn new(given: &[PartType]) -> Self {
        let mut types = [given[0]; MAX_PARTS];
        types.split_at_mut(given.len()).0.copy_from_slice(given);
        Self { types, len: given.len() as u8 }
    }

    #[inline(always)]
    pub const fn types(&self) -> &[PartType] {
        self.types.split_at(self.len as usize).0
    }

    #[inline(always)]
    pub const fn first(self) -> PartType {
        self.types[0]
    }

    #[inline(always)]
    pub const fn is_tuple(self) -> bool {
        self.len > 1
    }

    /// Whether a key is one value of this kind.
    #[inline(always)]
    pub const fn is(self, kind: KeyKind) -> bool {
        !self.is_tuple() && self.first().kind().is(kind)
    }

    #[inline(always)]
    pub const fn is_integer(self) -> bool {
        self.is(KeyKind::Integer)
    }

    /// How many parts are of this kind.
    #[inline(always)]
    pub const fn count(self, kind: KeyKind) -> usize {
        let (mut types, mut count) = (self.types(), 0);
        while let [first, rest @ ..] = types {
            (types, count) = (rest, count + first.kind().is(kind) as usize);
        }
        count
    }

    /// A number that no other key type has, for generated code to match on.
    pub const fn code(self) -> u32 {
        let (mut types, mut code) = (self.types(), 0);
        while let [rest @ .., last] = types {
            (types, code) = (rest, code << 8 | (*last as u32 + 1));
        }
        code
    }
}

/// As in `key = "..."`.
impl Display for KeyParts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_tuple() {
            return f.write_str(self.first().name());
        }
        write!(f, "({}", self.first().name())?;
        self.types()[1..].iter().try_for_each(|ty| write!(f, ", {}", ty.name()))?;
        f.write_str(")")
    }
}
