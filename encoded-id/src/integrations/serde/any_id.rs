//! The serde impls of an `AnyId` enum with `public_ids`.
//!
//! A public id says whose it is, but a key does not. So inside `Stored`, the key is tagged with its
//! entity's name, as in `{"Scheme":42}`.

use core::fmt;
use core::str::FromStr;

use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, VariantAccess, Visitor};
use serde::{Serialize, Serializer};

use super::key;
use super::text::read_text;
use crate::codec::Codec;
use crate::entity::Entity;
use crate::error::{Error, Expected};
use crate::format::Cause;
use crate::id::{Id, IdLike};
use crate::key::{KeyValue, Repr};
use crate::storing;

pub fn serialize_any_id<V: IdLike + Serialize, S: Serializer>(
    serializer: S,
    name: &'static str,
    index: u32,
    id: &V,
) -> Result<S::Ok, S::Error> {
    if storing::is_on() {
        serializer.serialize_newtype_variant(name, index, V::Entity::NAME, id)
    } else {
        id.serialize(serializer)
    }
}

/// `tags` has the name of each variant's entity.
pub fn deserialize_any_id<'de, D: Deserializer<'de>, T: FromStr<Err = Error>>(
    deserializer: D,
    name: &'static str,
    tags: &'static [&'static str],
    variants: &[StoredVariant<T>],
) -> Result<T, D::Error> {
    if storing::is_on() {
        return deserializer.deserialize_enum(name, tags, TaggedKey(variants));
    }
    read_text(deserializer, str::parse, || Error::new(name, Expected::AnyVariant, Cause::NotText))
}

/// Makes one variant of the enum `T` from its key.
pub struct StoredVariant<T> {
    codec: &'static Codec,
    make: fn(KeyValue) -> Option<T>,
}

impl<T> StoredVariant<T> {
    pub fn new<V: IdLike + Into<T>>() -> Self {
        let make = |key| Repr::from_value(key).map(|key| V::from_id(Id::from_db_id(key)).into());
        Self { codec: V::Entity::__CODEC, make }
    }
}

impl<'de, T> DeserializeSeed<'de> for &StoredVariant<T> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        key::read_as(deserializer, self.codec.current.name, self.codec.keys.parts, self.make)
    }
}

struct TaggedKey<'a, T>(&'a [StoredVariant<T>]);

impl<'de, T> Visitor<'de> for TaggedKey<'_, T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key under the name of its entity")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<T, A::Error> {
        let (variant, key) = tagged.variant_seed(Tag(self.0))?;
        key.newtype_variant_seed(variant)
    }
}

struct Tag<'a, T>(&'a [StoredVariant<T>]);

impl<'de, 'a, T> DeserializeSeed<'de> for Tag<'a, T> {
    type Value = &'a StoredVariant<T>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl<'a, T> Visitor<'_> for Tag<'a, T> {
    type Value = &'a StoredVariant<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name of one of the enum's entities")
    }

    fn visit_u64<Error: de::Error>(self, index: u64) -> Result<Self::Value, Error> {
        let variant = usize::try_from(index).ok().and_then(|index| self.0.get(index));
        variant.ok_or_else(|| Error::invalid_value(de::Unexpected::Other("another index"), &self))
    }

    /// A name in `accept` counts, as rows were stored under it.
    fn visit_str<Error: de::Error>(self, name: &str) -> Result<Self::Value, Error> {
        let mut named =
            self.0.iter().filter(|variant| variant.codec.forms().any(|form| form.name == name));
        match (named.next(), named.next()) {
            (Some(variant), None) => Ok(variant),
            _ => Err(Error::invalid_value(de::Unexpected::Other("another name"), &self)),
        }
    }
}
