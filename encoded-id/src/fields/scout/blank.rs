//! Made-up values, for where a type must be read and its value does not matter.

use core::iter;
use core::marker::PhantomData;

use serde::de::value::{BorrowedStrDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};

pub(crate) const INTEGER: &str = "1";
pub(crate) const DECIMAL: &str = "1.5";
pub(crate) const GUID: &str = "123e4567-e89b-42d3-a456-426614174000";
pub(crate) const INSTANT: &str = "2001-02-03T04:05:06Z";
pub(crate) const LOCAL_TIME: &str = "2001-02-03T04:05:06";
pub(crate) const DATE: &str = "2001-02-03";
pub(crate) const TIME: &str = "04:05:06";
pub(crate) const EMAIL: &str = "name@example.com";
pub(crate) const URL: &str = "https://example.com/";
/// What only a type that takes any string takes.
pub(crate) const NONSENSE: &str = "%neither this, nor that%";

const TEXTS: [&str; 9] = ["", INTEGER, GUID, INSTANT, LOCAL_TIME, DATE, TIME, EMAIL, URL];

/// Gives a type the least that it asks for: `None`, an empty list, 1, the first variant.
pub(crate) struct Blank<E> {
    text: &'static str,
    /// Ends a type that holds itself.
    room: u8,
    error: PhantomData<E>,
}

impl<E> Clone for Blank<E> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<E: de::Error> Blank<E> {
    /// Each attempt has another text, for the types that parse theirs. `None` after the last.
    pub(crate) fn attempt(number: usize) -> Option<Self> {
        Some(Self { text: TEXTS.get(number)?, room: 12, error: PhantomData })
    }

    fn inner(&self) -> Result<Self, E> {
        let room = self.room.checked_sub(1).ok_or_else(|| E::custom("the type has no end"))?;
        Ok(Self { room, ..*self })
    }

    fn items<'de, V: Visitor<'de>>(&self, count: usize, visitor: V) -> Result<V::Value, E> {
        visitor.visit_seq(SeqDeserializer::new(iter::repeat_n(self.inner()?, count)))
    }
}

macro_rules! numbers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
            visitor.visit_u64(1)
        }
    )*};
}

impl<'de, E: de::Error> Deserializer<'de> for Blank<E> {
    type Error = E;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_borrowed_str(self.text)
    }

    serde::forward_to_deserialize_any!(char str string bytes byte_buf identifier ignored_any);

    numbers! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
        deserialize_f32 deserialize_f64
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_bool(false)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_none()
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, E> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, E> {
        visitor.visit_newtype_struct(self.inner()?)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        self.items(0, visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, E> {
        self.items(len, visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, E> {
        self.items(len, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_map(MapDeserializer::new(iter::empty::<(Self, Self)>()))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &[&str],
        visitor: V,
    ) -> Result<V::Value, E> {
        self.items(fields.len(), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: &'static [&str],
        visitor: V,
    ) -> Result<V::Value, E> {
        visitor.visit_enum(Variant(variants.first().unwrap_or(&""), self.inner()?))
    }
}

impl<E: de::Error> IntoDeserializer<'_, E> for Blank<E> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

struct Variant<E>(&'static str, Blank<E>);

impl<'de, E: de::Error> de::EnumAccess<'de> for Variant<E> {
    type Error = E;
    type Variant = Blank<E>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Blank<E>), E> {
        Ok((seed.deserialize(BorrowedStrDeserializer::new(self.0))?, self.1))
    }
}

impl<'de, E: de::Error> de::VariantAccess<'de> for Blank<E> {
    type Error = E;

    fn unit_variant(self) -> Result<(), E> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, E> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, E> {
        self.items(len, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: &[&str], visitor: V) -> Result<V::Value, E> {
        self.items(fields.len(), visitor)
    }
}
