//! Writes and reads one key, exactly as the key type's own serde impls would.
//!
//! We do not call those impls: they quote a bad key in their errors, and `Uuid`'s need a feature of
//! the uuid crate.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, Deserializer, Visitor};
use serde::ser::Serializer;

use crate::entity::Entity;
use crate::id::Id;
use crate::integrations::serde::wrong_type::{WrongType, replace_type_error};
use crate::key::{Key, KeyRef, KeyValue, PartType, Repr};

pub(super) fn write<K: Key, S: Serializer>(key: &K, serializer: S) -> Result<S::Ok, S::Error> {
    // A patch would take a client's public id for a key, and `test` would give the key away.
    #[cfg(feature = "patch")]
    if crate::fields::snapshot::is_being_taken() {
        let reason = "it has a field with `as_key`; patch a struct that clients see";
        return Err(serde::ser::Error::custom(reason));
    }
    match key.view() {
        KeyRef::Integer(key) => match K::TYPE {
            PartType::I16 => serializer.serialize_i16(key as i16),
            PartType::I32 => serializer.serialize_i32(key as i32),
            PartType::U32 => serializer.serialize_u32(key as u32),
            PartType::U64 => serializer.serialize_u64(key as u64),
            _ => serializer.serialize_i64(key as i64),
        },
        KeyRef::Text(key) => serializer.serialize_str(key),
        #[cfg(feature = "uuid")]
        KeyRef::Uuid(key) if serializer.is_human_readable() => {
            serializer.serialize_str(key.hyphenated().encode_lower(&mut [0; 36]))
        }
        #[cfg(feature = "uuid")]
        KeyRef::Uuid(key) => serializer.serialize_bytes(key.as_bytes()),
    }
}

pub(super) fn read<'de, E: Entity, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Id<E>, D::Error> {
    let read = replace_type_error(
        |wrong_type| request_key(deserializer, KeyVisitor { wrong_type, entity: PhantomData }),
        invalid_key::<E, _>,
    );
    #[cfg(any(feature = "patch", feature = "odata"))]
    crate::fields::probe::note_stored_key(read.is_ok());
    read
}

fn request_key<'de, E: Entity, D: Deserializer<'de>>(
    deserializer: D,
    visitor: KeyVisitor<'_, E>,
) -> Result<Id<E>, D::Error> {
    match E::Key::TYPE {
        PartType::I16 => deserializer.deserialize_i16(visitor),
        PartType::I32 => deserializer.deserialize_i32(visitor),
        PartType::I64 => deserializer.deserialize_i64(visitor),
        PartType::U32 => deserializer.deserialize_u32(visitor),
        PartType::U64 => deserializer.deserialize_u64(visitor),
        PartType::Uuid if !deserializer.is_human_readable() => {
            deserializer.deserialize_bytes(visitor)
        }
        PartType::Uuid => deserializer.deserialize_str(visitor),
        _ => deserializer.deserialize_string(visitor),
    }
}

fn invalid_key<E: Entity, Error: de::Error>() -> Error {
    Error::custom(format_args!("a stored {} key is not a valid `{}`", E::NAME, E::Key::TYPE.name()))
}

struct KeyVisitor<'a, E> {
    wrong_type: WrongType<'a>,
    entity: PhantomData<E>,
}

fn id<E: Entity, Error: de::Error>(key: Option<KeyValue>) -> Result<Id<E>, Error> {
    let key = key.and_then(E::Key::from_value);
    key.map(Id::from_db_id).ok_or_else(invalid_key::<E, _>)
}

impl<E: Entity> Visitor<'_> for KeyVisitor<'_, E> {
    type Value = Id<E>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.wrong_type.set(true);
        write!(f, "a key of {}", E::NAME)
    }

    fn visit_i64<Error: de::Error>(self, key: i64) -> Result<Id<E>, Error> {
        id(Some(KeyValue::Integer(key.into())))
    }

    fn visit_u64<Error: de::Error>(self, key: u64) -> Result<Id<E>, Error> {
        id(Some(KeyValue::Integer(key.into())))
    }

    #[cfg(any(feature = "alloc", feature = "uuid"))]
    fn visit_str<Error: de::Error>(self, key: &str) -> Result<Id<E>, Error> {
        id(match E::Key::TYPE {
            #[cfg(feature = "alloc")]
            PartType::String => Some(KeyValue::Text(key.into())),
            #[cfg(feature = "uuid")]
            PartType::Uuid => key.parse().ok().map(KeyValue::Uuid),
            _ => None,
        })
    }

    fn visit_bytes<Error: de::Error>(self, key: &[u8]) -> Result<Id<E>, Error> {
        match (E::Key::TYPE, str::from_utf8(key)) {
            #[cfg(feature = "uuid")]
            (PartType::Uuid, _) => id(uuid::Uuid::from_slice(key).ok().map(KeyValue::Uuid)),
            (PartType::String, Ok(key)) => self.visit_str(key),
            _ => id(None),
        }
    }
}
