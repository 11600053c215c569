//! Reads the one member of an ObjectId's struct: `{ "$oid": "507f..." }`.

use core::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

use crate::format::raw;
use crate::integrations::serde::wrong_type::WrongType;
use crate::key::{KeyRange, KeyValue, PartType};

/// Takes only text, so that a list of ObjectIds cannot pass for one. Gives `None` for bad hex.
pub(super) struct OidMember<'a>(pub(super) WrongType<'a>);

impl<'de> DeserializeSeed<'de> for OidMember<'_> {
    type Value = Option<KeyValue>;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for OidMember<'_> {
    type Value = Option<KeyValue>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.set(true);
        f.write_str("an ObjectId's hex")
    }

    #[inline]
    fn visit_str<Error: de::Error>(self, hex: &str) -> Result<Self::Value, Error> {
        Ok(raw::text::read(hex, KeyRange::of(PartType::ObjectId)).ok())
    }
}
