//! Ids inside objects: references, and the `Plaintext` companion.

use alloc::string::String;
use core::any::type_name;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor,
};
use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::key::{self, UuidStyle};
use super::{from_number, from_text, is_self_describing, refuse};
use crate::entity::Entity;
#[cfg(any(feature = "patch", feature = "odata"))]
use crate::fields::probe::note_link;
use crate::format::Cause;
use crate::id::{Id, Keyed};
use crate::id_member::IdMember;
use crate::plaintext::Plaintext;
use crate::reference::Ref;
use crate::storing;

/// Whether this serializer or deserializer is the one of `#[serde(flatten)]`, which takes only an
/// object. Inside `Stored`, the key is then that object's one member, and otherwise stands alone.
#[inline]
fn is_flattening<Format>() -> bool {
    let path =
        type_name::<Format>().strip_prefix("serde::").and_then(|name| name.split('<').next());
    path.is_some_and(|path| path.contains("::FlatMap"))
}

#[inline]
fn write_stored<E: Entity, S: Serializer>(key: &E::Key, serializer: S) -> Result<S::Ok, S::Error> {
    if is_flattening::<S>() {
        IdObject(Id::<E>::from_db_id(key.clone())).serialize(serializer)
    } else {
        key::write(key, UuidStyle::Standard, serializer)
    }
}

/// An object with the id member alone.
struct IdObject<E: Entity>(Id<E>);

impl<E: Entity> Serialize for IdObject<E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct(E::NAME, 1)?;
        object.serialize_field(E::__ID_MEMBER.name(), &self.0)?;
        object.end()
    }
}

#[derive(serde::Serialize)]
struct Merged<A, B> {
    #[serde(flatten)]
    first: A,
    #[serde(flatten)]
    second: B,
}

impl<E: Entity + Serialize> Serialize for Ref<E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.get() {
            _ if storing::is_on() => write_stored::<E, S>(self.key(), serializer),
            // A format without member names could not tell an expanded target from an id.
            _ if !serializer.is_human_readable() => self.id().serialize(serializer),
            None => IdObject(self.id()).serialize(serializer),
            #[cfg(feature = "patch")]
            Some(_) if crate::fields::snapshot::takes_id_alone() => {
                IdObject(self.id()).serialize(serializer)
            }
            Some(target) if E::__ID_MEMBER.skipped => {
                Merged { first: IdObject(self.id()), second: target }.serialize(serializer)
            }
            Some(target) => target.serialize(serializer),
        }
    }
}

impl<'de, E: Entity> Deserialize<'de> for Ref<E> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if is_self_describing(&deserializer) && (!storing::is_on() || is_flattening::<D>()) {
            let id = deserializer.deserialize_any(RefVisitor(PhantomData));
            #[cfg(any(feature = "patch", feature = "odata"))]
            let id = id.inspect_err(|_| note_link::<Self>());
            id.map(Self::from)
        } else {
            Id::deserialize(deserializer).map(Self::from)
        }
    }
}

struct RefVisitor<E>(PhantomData<E>);

impl<'de, E: Entity> Visitor<'de> for RefVisitor<E> {
    type Value = Id<E>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an id of {}, or an object with one as `{}`", E::NAME, E::__ID_MEMBER.name())
    }

    fn visit_str<Error: de::Error>(self, text: &str) -> Result<Id<E>, Error> {
        from_text(text)
    }

    fn visit_i64<Error: de::Error>(self, number: i64) -> Result<Id<E>, Error> {
        from_number(number.into())
    }

    fn visit_u64<Error: de::Error>(self, number: u64) -> Result<Id<E>, Error> {
        from_number(number.into())
    }

    fn visit_f64<Error: de::Error>(self, _: f64) -> Result<Id<E>, Error> {
        Err(refuse::<E, _>(Cause::NotText))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Id<E>, A::Error> {
        let name = E::__ID_MEMBER.name();
        let (mut exact, mut inexact, mut inexact_count) = (None, None, 0);
        while let Some(member) = map.next_key_seed(E::__ID_MEMBER)? {
            match member {
                MemberRole::Id if exact.is_some() => return Err(de::Error::duplicate_field(name)),
                MemberRole::Id => exact = Some(map.next_value()?),
                // An alias or another letter case counts only if no member has the exact name, so
                // its value is parsed after the loop.
                MemberRole::OtherName if !storing::is_on() => {
                    inexact = Some(map.next_value::<MaybeId>()?);
                    inexact_count += 1;
                }
                MemberRole::OtherName | MemberRole::Companion | MemberRole::Other => {
                    map.next_value::<IgnoredAny>()?;
                }
            }
        }
        match (exact, inexact) {
            (Some(id), _) => Ok(id),
            (None, None) => Err(de::Error::missing_field(name)),
            (None, Some(_)) if inexact_count > 1 => Err(de::Error::duplicate_field(name)),
            (None, Some(MaybeId::Text(text))) => self.visit_str(&text),
            (None, Some(MaybeId::Signed(number))) => self.visit_i64(number),
            (None, Some(MaybeId::Unsigned(number))) => self.visit_u64(number),
            (None, Some(MaybeId::Other(_))) => Err(refuse::<E, _>(Cause::NotText)),
        }
    }
}

#[derive(serde::Deserialize)]
#[serde(untagged)]
enum MaybeId {
    Text(String),
    Signed(i64),
    Unsigned(u64),
    Other(IgnoredAny),
}

pub enum MemberRole {
    Id,
    OtherName,
    Companion,
    Other,
}

impl<'de> DeserializeSeed<'de> for IdMember {
    type Value = MemberRole;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<MemberRole, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for IdMember {
    type Value = MemberRole;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a member name")
    }

    fn visit_str<Error: de::Error>(self, name: &str) -> Result<MemberRole, Error> {
        Ok(match name {
            _ if name == self.name() => MemberRole::Id,
            _ if name == self.companion() => MemberRole::Companion,
            _ if self.also_goes_by(name) => MemberRole::OtherName,
            _ => MemberRole::Other,
        })
    }
}

impl<E: Entity<Key = String>> Serialize for Plaintext<E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if storing::is_on() {
            return write_stored::<E, S>(self.key(), serializer);
        }
        let mut object = serializer.serialize_struct(E::NAME, 2)?;
        object.serialize_field(E::__ID_MEMBER.name(), &self.id())?;
        object.serialize_field(E::__ID_MEMBER.companion(), self.key())?;
        object.end()
    }
}

impl<'de, E: Entity<Key = String>> Deserialize<'de> for Plaintext<E> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if storing::is_on() && !is_flattening::<D>() {
            return key::read(deserializer).map(Self::from);
        }
        deserializer.deserialize_struct(
            E::NAME,
            E::__ID_MEMBER.names,
            PlaintextVisitor(PhantomData),
        )
    }
}

struct PlaintextVisitor<E>(PhantomData<E>);

impl<'de, E: Entity<Key = String>> Visitor<'de> for PlaintextVisitor<E> {
    type Value = Plaintext<E>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an object with an id of {} as `{}`", E::NAME, E::__ID_MEMBER.name())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Plaintext<E>, A::Error> {
        let name = E::__ID_MEMBER.name();
        let (mut id, mut key) = (None::<Id<E>>, None::<String>);
        while let Some(member) = map.next_key_seed(E::__ID_MEMBER)? {
            match member {
                MemberRole::Id if id.is_some() => return Err(de::Error::duplicate_field(name)),
                MemberRole::Id => id = Some(map.next_value()?),
                MemberRole::Companion => key = map.next_value()?,
                MemberRole::OtherName | MemberRole::Other => drop(map.next_value::<IgnoredAny>()?),
            }
        }
        check_companion(id, key)
    }

    /// Binary formats write a struct's members without their names.
    fn visit_seq<A: SeqAccess<'de>>(self, mut members: A) -> Result<Plaintext<E>, A::Error> {
        check_companion(members.next_element()?, members.next_element()?)
    }
}

fn check_companion<E: Entity<Key = String>, Error: de::Error>(
    id: Option<Id<E>>,
    key: Option<String>,
) -> Result<Plaintext<E>, Error> {
    let [name, companion] = *E::__ID_MEMBER.names;
    let id = id.ok_or_else(|| Error::missing_field(name))?;
    if key.is_some_and(|key| key != *id.key()) {
        return Err(Error::custom(format_args!("`{companion}` does not agree with `{name}`")));
    }
    Ok(id.into())
}
