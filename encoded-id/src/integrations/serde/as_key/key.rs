//! Writes and reads one key, exactly as the key type's own serde impls would.
//!
//! We do not call those impls: they quote a bad key in their errors, and those of `Uuid` and
//! `ObjectId` need a feature of their crates.

use core::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, Serialize, SerializeStruct, SerializeTuple, Serializer};

use crate::entity::Entity;
use crate::format::raw;
use crate::id::Id;
use crate::integrations::serde::wrong_type::{WrongType, replace_type_error};
use crate::key::{Key, KeyKind, KeyParts, KeyRange, KeyRef, KeyValue, PartType, Repr};

/// BSON's serializers know an ObjectId by this name, of both its struct and its one member.
const OID: &str = "$oid";

pub(super) fn write<K: Key, S: Serializer>(key: &K, serializer: S) -> Result<S::Ok, S::Error> {
    // A patch would take a client's public id for a key, and `test` would give the key away.
    #[cfg(feature = "patch")]
    if crate::fields::snapshot::is_being_taken() {
        let reason = "it has a field with `as_key`; patch a struct that clients see";
        return Err(ser::Error::custom(reason));
    }
    TypedKey(key.view(), K::PARTS).serialize(serializer)
}

struct TypedKey<'a>(KeyRef<'a>, KeyParts);

impl Serialize for TypedKey<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(key, parts) = *self;
        let text = || raw::text::write(key).map_err(ser::Error::custom);
        match key {
            KeyRef::Integer(key) => match parts.first() {
                PartType::I16 => serializer.serialize_i16(key as i16),
                PartType::I32 => serializer.serialize_i32(key as i32),
                PartType::I64 => serializer.serialize_i64(key as i64),
                PartType::U32 => serializer.serialize_u32(key as u32),
                PartType::U64 => serializer.serialize_u64(key as u64),
                PartType::String | PartType::Uuid | PartType::ObjectId => {
                    Err(ser::Error::custom("the key is not of its key type"))
                }
            },
            KeyRef::Text(key) => serializer.serialize_str(key),
            #[cfg(feature = "uuid")]
            KeyRef::Uuid(_) if serializer.is_human_readable() => serializer.serialize_str(&text()?),
            #[cfg(feature = "uuid")]
            KeyRef::Uuid(key) => serializer.serialize_bytes(key.as_bytes()),
            KeyRef::ObjectId(_) => {
                let mut object = serializer.serialize_struct(OID, 1)?;
                object.serialize_field(OID, text()?.as_str())?;
                object.end()
            }
            KeyRef::Tuple(_) => {
                let mut tuple = serializer.serialize_tuple(parts.types().len())?;
                for (part, &ty) in key.parts().zip(parts.types()) {
                    tuple.serialize_element(&TypedKey(part, KeyParts::one(ty)))?;
                }
                tuple.end()
            }
        }
    }
}

pub(super) fn read<'de, E: Entity, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Id<E>, D::Error> {
    let invalid = || {
        de::Error::custom(format_args!(
            "a stored {} key is not a valid `{}`",
            E::NAME,
            E::Key::PARTS
        ))
    };
    let read = replace_type_error(
        |wrong_type| KeyReader { wrong_type, parts: E::Key::PARTS }.deserialize(deserializer),
        invalid,
    );
    let read = read.and_then(|key| E::Key::from_value(key).map(Id::from_db_id).ok_or_else(invalid));
    #[cfg(any(feature = "patch", feature = "odata"))]
    crate::fields::probe::note_stored_key(read.is_ok());
    read
}

#[derive(Clone, Copy)]
struct KeyReader<'a> {
    wrong_type: WrongType<'a>,
    parts: KeyParts,
}

impl KeyReader<'_> {
    /// `read` replaces this error with one that names the entity.
    fn or_invalid<Error: de::Error>(self, key: Option<KeyValue>) -> Result<KeyValue, Error> {
        key.ok_or_else(|| Error::invalid_value(de::Unexpected::Other("another value"), &self))
    }
}

impl<'de> DeserializeSeed<'de> for KeyReader<'_> {
    type Value = KeyValue;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<KeyValue, D::Error> {
        if self.parts.is_tuple() {
            return deserializer.deserialize_tuple(self.parts.types().len(), self);
        }
        match self.parts.first() {
            PartType::I16 => deserializer.deserialize_i16(self),
            PartType::I32 => deserializer.deserialize_i32(self),
            PartType::I64 => deserializer.deserialize_i64(self),
            PartType::U32 => deserializer.deserialize_u32(self),
            PartType::U64 => deserializer.deserialize_u64(self),
            PartType::String => deserializer.deserialize_string(self),
            PartType::Uuid | PartType::ObjectId if !deserializer.is_human_readable() => {
                deserializer.deserialize_bytes(self)
            }
            PartType::Uuid => deserializer.deserialize_str(self),
            PartType::ObjectId => deserializer.deserialize_any(self),
        }
    }
}

impl<'de> Visitor<'de> for KeyReader<'_> {
    type Value = KeyValue;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.wrong_type.set(true);
        write!(f, "a key of the type `{}`", self.parts)
    }

    fn visit_i64<Error: de::Error>(self, key: i64) -> Result<KeyValue, Error> {
        Ok(KeyValue::Integer(key.into()))
    }

    fn visit_u64<Error: de::Error>(self, key: u64) -> Result<KeyValue, Error> {
        Ok(KeyValue::Integer(key.into()))
    }

    fn visit_str<Error: de::Error>(self, key: &str) -> Result<KeyValue, Error> {
        self.or_invalid(match self.parts.first().kind() {
            KeyKind::Integer => None,
            #[cfg(feature = "alloc")]
            KeyKind::String => Some(KeyValue::Text(key.into())),
            #[cfg(not(feature = "alloc"))]
            KeyKind::String => None,
            #[cfg(feature = "uuid")]
            KeyKind::Uuid => key.parse().ok().map(KeyValue::Uuid),
            #[cfg(not(feature = "uuid"))]
            KeyKind::Uuid => None,
            KeyKind::ObjectId => raw::text::read(key, KeyRange::of(PartType::ObjectId)).ok(),
        })
    }

    fn visit_bytes<Error: de::Error>(self, key: &[u8]) -> Result<KeyValue, Error> {
        #[cfg(feature = "uuid")]
        if self.parts.is(KeyKind::Uuid) {
            return self.or_invalid(uuid::Uuid::from_slice(key).ok().map(KeyValue::Uuid));
        }
        match (key.try_into(), str::from_utf8(key)) {
            (Ok(bytes), _) if self.parts.is(KeyKind::ObjectId) => Ok(KeyValue::ObjectId(bytes)),
            (_, Ok(text)) => self.visit_str(text),
            (_, Err(_)) => self.or_invalid(None),
        }
    }

    /// An ObjectId as extended JSON has it.
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<KeyValue, A::Error> {
        let is_oid = self.parts.is(KeyKind::ObjectId) && map.next_key_seed(IsOid)? == Some(true);
        self.or_invalid(is_oid.then(|| map.next_value_seed(self)).transpose()?)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<KeyValue, A::Error> {
        #[cfg(feature = "alloc")]
        if self.parts.is_tuple() {
            let mut tuple = crate::key::TupleValue::default();
            for (index, &ty) in self.parts.types().iter().enumerate() {
                let part = items.next_element_seed(Self { parts: KeyParts::one(ty), ..self })?;
                tuple.set(index, self.or_invalid::<A::Error>(part)?.view());
            }
            return Ok(KeyValue::Tuple(tuple));
        }
        // MessagePack writes the struct of an ObjectId as a list.
        let hex = self.parts.is(KeyKind::ObjectId).then(|| items.next_element_seed(self));
        self.or_invalid(hex.transpose()?.flatten())
    }
}

/// Reads a member's name, and says whether it is that of an ObjectId.
struct IsOid;

impl<'de> DeserializeSeed<'de> for IsOid {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for IsOid {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a member name")
    }

    fn visit_str<Error: de::Error>(self, name: &str) -> Result<bool, Error> {
        Ok(name == OID)
    }
}
