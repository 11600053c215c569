//! Reads JSON with each object's members in the order that the row wrote them.
//!
//! A `Value` sorts its members, so without this a patch would sort an `IndexMap`.

use std::collections::BTreeMap;
use std::string::String;
use std::vec::{self, Vec};
use std::{fmt, iter, ptr};

use serde::de::value::{MapAccessDeserializer, SeqDeserializer};
use serde::de::{DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor};
use serde_json::{Error, Map, Result, Value};

use super::snapshot::NAMES;

#[derive(Clone, Copy)]
pub struct Ordered<'a> {
    pub(crate) value: &'a Value,
    /// A member to give twice, to find out whether a struct reads it. One that does fails on the
    /// duplicate, and one that ignores the member does not.
    pub(crate) twice: Option<&'a Value>,
}

impl<'a> Ordered<'a> {
    fn members(self, members: &'a Map<String, Value>) -> OrderedMembers<'a> {
        let names = members.get(NAMES).and_then(Value::as_array).into_iter().flatten();
        let places: BTreeMap<_, _> = names.map(Value::as_str).zip(0..).collect();
        let mut rest = Vec::with_capacity(members.len());
        for (name, value) in members.iter().filter(|(name, _)| *name != NAMES) {
            let count = 1 + usize::from(self.twice.is_some_and(|twice| ptr::eq(twice, value)));
            rest.extend(iter::repeat_n((name.as_str(), value), count));
        }
        rest.sort_by_key(|&(name, _)| places.get(&Some(name)).copied().unwrap_or(usize::MAX));
        OrderedMembers { rest: rest.into_iter(), next: self }
    }
}

macro_rules! requests {
    ($($method:ident($($name:ident: $ty:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $ty,)* visitor: V) -> Result<V::Value> {
            match self.value {
                Value::Object(members) => visitor.visit_map(self.members(members)),
                Value::Array(items) => {
                    let items = items.iter().map(|value| Self { value, ..self });
                    SeqDeserializer::new(items).deserialize_any(visitor)
                }
                scalar => scalar.clone().$method($($name,)* visitor),
            }
        }
    )*};
}

type StaticName = &'static str;

impl<'de> Deserializer<'de> for Ordered<'_> {
    type Error = Error;

    requests! {
        deserialize_any() deserialize_bool() deserialize_char() deserialize_f32() deserialize_f64()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf()
        deserialize_unit() deserialize_unit_struct(name: StaticName) deserialize_seq() deserialize_map()
        deserialize_tuple(len: usize) deserialize_tuple_struct(name: StaticName, len: usize)
        deserialize_struct(name: StaticName, fields: &'static [StaticName])
        deserialize_identifier() deserialize_ignored_any()
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: StaticName,
        visitor: V,
    ) -> Result<V::Value> {
        // This is how serde_json reads a raw value.
        if name.starts_with('$') {
            return self.value.clone().deserialize_newtype_struct(name, visitor);
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: StaticName,
        variants: &'static [StaticName],
        visitor: V,
    ) -> Result<V::Value> {
        match self.value.as_object().map(|members| self.members(members)) {
            Some(one) if one.rest.len() == 1 => visitor.visit_enum(MapAccessDeserializer::new(one)),
            _ => self.value.clone().deserialize_enum(name, variants, visitor),
        }
    }
}

impl IntoDeserializer<'_, Error> for Ordered<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

struct OrderedMembers<'a> {
    rest: vec::IntoIter<(&'a str, &'a Value)>,
    next: Ordered<'a>,
}

impl<'de> MapAccess<'de> for OrderedMembers<'_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some((name, value)) = self.rest.next() else { return Ok(None) };
        self.next.value = value;
        // A map's key may be a number or a boolean. Only serde_json's own objects parse a name as
        // one, so the name goes through an object with one member.
        Value::from_iter([(name, Value::Null)]).deserialize_map(FirstKey(seed))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        seed.deserialize(self.next)
    }
}

struct FirstKey<S>(S);

impl<'de, S: DeserializeSeed<'de>> Visitor<'de> for FirstKey<S> {
    type Value = Option<S::Value>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(
        self,
        mut map: A,
    ) -> std::result::Result<Self::Value, A::Error> {
        map.next_key_seed(self.0)
    }
}

/// Decides whether a field keeps its new value. It gets the row with that value, and whether the
/// value `==` the old one, if the type has `PartialEq`. The old value is restored unless it returns
/// true.
pub type KeepValue<'a, E> = &'a mut dyn FnMut(&mut E, Option<bool>) -> bool;

/// Whether a field's type took a value. `None` if it has no `Deserialize`.
pub type Tried = Option<Result<()>>;
