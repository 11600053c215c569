//! Ids as strings, in text and binary formats alike, and inside `Stored` as keys.

#[cfg(feature = "alloc")]
#[allow(missing_docs)]
pub(crate) mod any_id;
pub mod as_key;
mod bare;
mod key;
#[cfg(feature = "alloc")]
mod object;
#[cfg(feature = "std")]
mod stored;
#[cfg(feature = "alloc")]
pub(crate) mod text;
#[cfg(feature = "axum")]
pub(crate) mod watch;
mod wrong_type;

use core::any::type_name;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, Deserialize, Deserializer, Visitor};
use serde::ser::{self, Serialize, Serializer};

pub use self::bare::As;
use self::key::UuidStyle;
#[cfg(feature = "std")]
pub use self::stored::Stored;
use self::wrong_type::{WrongType, replace_type_error};
use crate::entity::Entity;
#[cfg(any(feature = "patch", feature = "odata"))]
use crate::fields::probe::note_link;
use crate::format::Cause;
use crate::id::Id;
use crate::storing;

impl<E: Entity> Serialize for Id<E> {
    #[inline(always)]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if storing::is_on() {
            key::write(self.as_db_id(), UuidStyle::Standard, serializer)
        } else {
            write_public(self, serializer)
        }
    }
}

#[inline]
fn write_public<E: Entity, S: Serializer>(id: &Id<E>, serializer: S) -> Result<S::Ok, S::Error> {
    match &id.try_encode() {
        Ok(text) => serializer.serialize_str(text),
        Err(error) => Err(ser::Error::custom(error)),
    }
}

impl<'de, E: Entity> Deserialize<'de> for Id<E> {
    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if storing::is_on() { key::read(deserializer) } else { read_public(deserializer) }
    }
}

#[inline]
fn read_public<'de, E: Entity, D: Deserializer<'de>>(deserializer: D) -> Result<Id<E>, D::Error> {
    let read = |wrong_type: WrongType<'_>| {
        let visitor = IdVisitor { wrong_type, entity: PhantomData };
        if E::__CODEC.reads_numbers() && is_self_describing(&deserializer) {
            deserializer.deserialize_any(visitor)
        } else {
            deserializer.deserialize_str(visitor)
        }
    };
    replace_type_error(read, |_| refuse::<E, _>(Cause::NotText)).inspect_err(|_| {
        #[cfg(any(feature = "patch", feature = "odata"))]
        note_link::<Id<E>>();
    })
}

/// Whether the format can be asked what type a value has.
///
/// The `csv` crate would guess, and so read the cell `007` as 7. Serde has no request for "a
/// string, or else a number", so we recognize `csv` by the deserializer's type name.
#[inline]
fn is_self_describing<'de, D: Deserializer<'de>>(deserializer: &D) -> bool {
    let error = type_name::<D::Error>();
    // Under `flatten` the deserializer is serde's buffer, and only its error type is csv's. That
    // does not count as csv: the buffer already holds csv's guess, and would refuse to give a
    // number as a string.
    let is_csv =
        error.starts_with("csv") && type_name::<D>().split(error).any(|rest| rest.contains("csv"));
    deserializer.is_human_readable() && !is_csv
}

fn refuse<E: Entity, Error: de::Error>(cause: Cause) -> Error {
    Error::custom(E::__CODEC.refusal(cause))
}

struct IdVisitor<'a, E> {
    wrong_type: WrongType<'a>,
    entity: PhantomData<E>,
}

impl<E: Entity> Visitor<'_> for IdVisitor<'_, E> {
    type Value = Id<E>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.wrong_type.set(true);
        write!(f, "an id of {}", E::NAME)
    }

    #[inline]
    fn visit_str<Error: de::Error>(self, text: &str) -> Result<Id<E>, Error> {
        from_text(text)
    }

    fn visit_bytes<Error: de::Error>(self, bytes: &[u8]) -> Result<Id<E>, Error> {
        self.visit_str(str::from_utf8(bytes).map_err(|_| refuse::<E, Error>(Cause::NotUtf8))?)
    }

    fn visit_i64<Error: de::Error>(self, number: i64) -> Result<Id<E>, Error> {
        from_number(number.into())
    }

    fn visit_u64<Error: de::Error>(self, number: u64) -> Result<Id<E>, Error> {
        from_number(number.into())
    }
}

#[inline]
fn from_text<E: Entity, Error: de::Error>(text: &str) -> Result<Id<E>, Error> {
    let parsed = E::__CODEC.parse(text, None);
    #[cfg(feature = "axum")]
    match &parsed {
        Ok(crate::codec::Parsed { legacy: None, .. }) => {}
        _ => return watch::note_legacy_or_error(text, parsed).map_err(Error::custom),
    }
    parsed.and_then(Id::from_parsed).map_err(Error::custom)
}

fn from_number<E: Entity, Error: de::Error>(number: i128) -> Result<Id<E>, Error> {
    E::__CODEC.parse_number(number).and_then(Id::from_parsed).map_err(Error::custom)
}
