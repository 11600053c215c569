//! The public name for the type of an entity's keys.

use crate::key::{KeyParts, PartType};

/// The type of an entity's keys. Each variant is named after its Rust type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum KeyType {
    I16,
    I32,
    I64,
    U32,
    U64,
    String,
    Uuid,
    ObjectId,
    /// [`Entry::part_types`](super::Entry::part_types) gives the types of its parts.
    Tuple,
}

impl KeyType {
    pub(super) fn new(parts: KeyParts) -> Self {
        match parts.first() {
            _ if parts.is_tuple() => Self::Tuple,
            PartType::I16 => Self::I16,
            PartType::I32 => Self::I32,
            PartType::I64 => Self::I64,
            PartType::U32 => Self::U32,
            PartType::U64 => Self::U64,
            PartType::String => Self::String,
            PartType::Uuid => Self::Uuid,
            PartType::ObjectId => Self::ObjectId,
        }
    }
}
