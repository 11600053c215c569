//! Reads one key.

use core::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::OID;
#[cfg(all(feature = "std", feature = "uuid"))]
use super::bson_uuid;
use super::format::{is_bson, is_message_pack};
use super::found::found;
use super::oid_member::OidMember;
use crate::entity::Entity;
use crate::format::raw;
use crate::id::Id;
use crate::integrations::serde::is_self_describing;
use crate::integrations::serde::wrong_type::{WrongType, replace_type_error};
use crate::key::{KeyKind, KeyParts, KeyRange, KeyValue, PartType, Repr};

#[inline]
pub(in crate::integrations::serde) fn read<'de, E: Entity, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Id<E>, D::Error> {
    let id = |key| E::Key::from_value(key).map(Id::from_db_id);
    read_as(deserializer, E::NAME, E::Key::PARTS, id)
}

/// Reads a key of the entity `name`. `make` gives `None` if the key does not fit its type.
#[inline(always)]
pub(in crate::integrations::serde) fn read_as<'de, D: Deserializer<'de>, T>(
    deserializer: D,
    name: &str,
    parts: KeyParts,
    make: impl FnOnce(KeyValue) -> Option<T>,
) -> Result<T, D::Error> {
    let invalid = |error: D::Error| {
        let found = found(&error, parts);
        de::Error::custom(format_args!("a stored {name} key is not a valid `{parts}`{found}"))
    };
    let is_self_describing = is_self_describing(&deserializer) || is_bson::<D::Error>();
    let read = replace_type_error(
        #[inline(always)]
        |wrong_type| {
            KeyReader { wrong_type, parts, is_self_describing, make }.deserialize(deserializer)
        },
        invalid,
    );
    #[cfg(any(feature = "patch", feature = "odata"))]
    crate::fields::probe::note_stored_key(read.is_ok());
    read
}

/// It calls `make` itself, as a `KeyValue` is large and slow to pass back through a format.
struct KeyReader<'a, F> {
    wrong_type: WrongType<'a>,
    parts: KeyParts,
    /// BSON counts, though its raw deserializer is not human-readable.
    is_self_describing: bool,
    make: F,
}

impl<'a, T, F: FnOnce(KeyValue) -> Option<T>> KeyReader<'a, F> {
    #[cfg(feature = "alloc")]
    fn part(&self, ty: PartType) -> KeyReader<'a, fn(KeyValue) -> Option<KeyValue>> {
        let Self { wrong_type, is_self_describing, .. } = *self;
        KeyReader { wrong_type, parts: KeyParts::one(ty), is_self_describing, make: Some }
    }

    /// `read_as` replaces this error with one that names the entity.
    #[inline(always)]
    fn finish<Error: de::Error>(self, found: &str, key: Option<KeyValue>) -> Result<T, Error> {
        key.and_then(self.make).ok_or_else(|| {
            self.wrong_type.set(true);
            Error::invalid_type(de::Unexpected::Other(found), &"a key")
        })
    }
}

impl<'de, T, F: FnOnce(KeyValue) -> Option<T>> DeserializeSeed<'de> for KeyReader<'_, F> {
    type Value = T;

    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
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
            // Rows may hold a string, generic binary or a standard UUID.
            #[cfg(all(feature = "std", feature = "uuid"))]
            PartType::Uuid if is_bson::<D::Error>() => deserializer.deserialize_any(self),
            PartType::Uuid if deserializer.is_human_readable() => {
                deserializer.deserialize_str(self)
            }
            PartType::Uuid => deserializer.deserialize_bytes(self),
            PartType::ObjectId if deserializer.is_human_readable() || is_bson::<D::Error>() => {
                deserializer.deserialize_any(self)
            }
            PartType::ObjectId => deserializer.deserialize_struct(OID, &[OID], self),
        }
    }
}

impl<'de, T, F: FnOnce(KeyValue) -> Option<T>> Visitor<'de> for KeyReader<'_, F> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.wrong_type.set(true);
        write!(f, "a key of the type `{}`", self.parts)
    }

    #[inline]
    fn visit_i64<Error: de::Error>(self, key: i64) -> Result<T, Error> {
        self.finish("integer", Some(KeyValue::Integer(key.into())))
    }

    #[inline]
    fn visit_u64<Error: de::Error>(self, key: u64) -> Result<T, Error> {
        self.finish("integer", Some(KeyValue::Integer(key.into())))
    }

    #[inline(always)]
    fn visit_str<Error: de::Error>(self, key: &str) -> Result<T, Error> {
        let key = match self.parts.first().kind() {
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
        };
        self.finish("string", key)
    }

    fn visit_bytes<Error: de::Error>(self, key: &[u8]) -> Result<T, Error> {
        #[cfg(feature = "uuid")]
        if self.parts.is(KeyKind::Uuid) {
            return self.finish("byte array", uuid::Uuid::from_slice(key).ok().map(KeyValue::Uuid));
        }
        match (key.try_into(), str::from_utf8(key)) {
            (Ok(bytes), _) if self.parts.is(KeyKind::ObjectId) => {
                self.finish("byte array", Some(KeyValue::ObjectId(bytes)))
            }
            (_, Ok(text)) => self.visit_str(text),
            (_, Err(_)) => self.finish("byte array", None),
        }
    }

    /// An ObjectId or a UUID as extended JSON has it.
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<T, A::Error> {
        #[cfg(all(feature = "std", feature = "uuid"))]
        if self.parts.is(KeyKind::Uuid)
            && map.next_key_seed(IsNamed(bson_uuid::BINARY))? == Some(true)
        {
            let binary: bson_uuid::Body<_> = map.next_value()?;
            return self.finish("map", binary.uuid().map(KeyValue::Uuid));
        }
        let is_oid =
            self.parts.is(KeyKind::ObjectId) && map.next_key_seed(IsNamed(OID))? == Some(true);
        let key = if is_oid { map.next_value_seed(OidMember(self.wrong_type))? } else { None };
        self.finish("map", key)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<T, A::Error> {
        #[cfg(feature = "alloc")]
        if self.parts.is_tuple() {
            let mut tuple = crate::key::TupleValue::default();
            for (index, &ty) in self.parts.types().iter().enumerate() {
                let Some(part) = items.next_element_seed(self.part(ty))? else {
                    return self.finish("sequence", None);
                };
                tuple.set(index, part.view());
            }
            // BSON and TOML would drop the rest. In CSV, the next item is another column.
            let is_longer =
                self.is_self_describing && items.next_element::<de::IgnoredAny>()?.is_some();
            return self.finish("sequence", (!is_longer).then_some(KeyValue::Tuple(tuple)));
        }
        // A compact format writes the struct of an ObjectId as a list of its hex. Under a tag or
        // `flatten`, only the error type shows that the format is one.
        let is_compact = !self.is_self_describing || is_message_pack::<A::Error>();
        let is_oid = is_compact && self.parts.is(KeyKind::ObjectId);
        let key = if is_oid { items.next_element_seed(OidMember(self.wrong_type))? } else { None };
        self.finish("sequence", key.flatten())
    }
}

/// Reads a member's name, and says whether it is this one.
struct IsNamed(&'static str);

impl<'de> DeserializeSeed<'de> for IsNamed {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for IsNamed {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a member name")
    }

    fn visit_str<Error: de::Error>(self, name: &str) -> Result<bool, Error> {
        Ok(name == self.0)
    }
}
