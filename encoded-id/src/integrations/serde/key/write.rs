//! Writes one key.

use serde::ser::{self, Serialize, SerializeStruct, SerializeTuple, Serializer};

use super::OID;
use super::format::is_bson;
use crate::format::raw;
use crate::key::{Key, KeyRef, PartType};

/// How BSON gets a UUID. In other formats, the two are the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::integrations::serde) enum UuidStyle {
    /// As a `uuid::Uuid`: a string or generic binary, depending on the serializer.
    Bare,
    /// Always binary of the UUID subtype.
    Standard,
}

#[inline]
pub(in crate::integrations::serde) fn write<K: Key, S: Serializer>(
    key: &K,
    uuids: UuidStyle,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    // A patch would take a client's public id for a key, and `test` would give the key away.
    #[cfg(feature = "patch")]
    if crate::fields::snapshot::is_being_taken() {
        let reason = "it has a field with `as_key` or `Stored`; patch a struct that clients see";
        return Err(ser::Error::custom(reason));
    }
    let (parts, typed) = (K::PARTS, |key, ty| TypedPart { key, ty, uuids });
    if !parts.is_tuple() {
        return typed(key.view(), parts.first()).serialize(serializer);
    }
    let mut tuple = serializer.serialize_tuple(parts.types().len())?;
    for (part, &ty) in key.view().parts().zip(parts.types()) {
        tuple.serialize_element(&typed(part, ty))?;
    }
    tuple.end()
}

struct TypedPart<'a> {
    key: KeyRef<'a>,
    ty: PartType,
    #[cfg_attr(not(all(feature = "std", feature = "uuid")), expect(dead_code))]
    uuids: UuidStyle,
}

impl Serialize for TypedPart<'_> {
    #[inline(always)]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = || raw::text::write(self.key).map_err(ser::Error::custom);
        let mistyped = || Err(ser::Error::custom("the key is not of its key type"));
        match self.key {
            KeyRef::Integer(key) => match self.ty {
                PartType::I16 => serializer.serialize_i16(key as i16),
                PartType::I32 => serializer.serialize_i32(key as i32),
                PartType::I64 => serializer.serialize_i64(key as i64),
                PartType::U32 => serializer.serialize_u32(key as u32),
                // BSON's own error quotes the key, and says little without it.
                PartType::U64 if is_bson::<S::Error>() && key > i128::from(i64::MAX) => Err(
                    ser::Error::custom("a stored key is past `i64::MAX`, and BSON has no `u64`"),
                ),
                PartType::U64 => serializer.serialize_u64(key as u64),
                PartType::String | PartType::Uuid | PartType::ObjectId => mistyped(),
            },
            KeyRef::Text(key) => serializer.serialize_str(key),
            #[cfg(all(feature = "std", feature = "uuid"))]
            KeyRef::Uuid(key) if self.uuids == UuidStyle::Standard && is_bson::<S::Error>() => {
                super::bson_uuid::write(key, serializer)
            }
            #[cfg(feature = "uuid")]
            KeyRef::Uuid(_) if serializer.is_human_readable() => serializer.serialize_str(&text()?),
            #[cfg(feature = "uuid")]
            KeyRef::Uuid(key) => serializer.serialize_bytes(key.as_bytes()),
            KeyRef::ObjectId(_) => {
                let mut object = serializer.serialize_struct(OID, 1)?;
                object.serialize_field(OID, text()?.as_str())?;
                object.end()
            }
            KeyRef::Tuple(_) => mistyped(),
        }
    }
}
