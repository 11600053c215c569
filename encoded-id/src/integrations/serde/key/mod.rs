//! Writes and reads one key, as the key type's own serde impls would.
//!
//! We do not call those impls: they quote a bad key in their errors, and those of `Uuid` and
//! `ObjectId` need a feature of their crates.

#[cfg(all(feature = "std", feature = "uuid"))]
mod bson_uuid;
mod format;
mod found;
mod oid_member;
mod read;
mod write;

pub(super) use self::read::read;
#[cfg(feature = "alloc")]
pub(super) use self::read::read_as;
pub(super) use self::write::{UuidStyle, write};

/// BSON's serializers know an ObjectId by this name, of both its struct and its one member.
const OID: &str = "$oid";
