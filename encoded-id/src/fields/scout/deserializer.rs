//! The deserializer that follows a route.

use core::any::type_name;
use core::cell::RefCell;
use core::iter;

use serde::de::value::{SeqDeserializer, StrDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

use super::blank::Blank;
use super::route::{Arrival, Offer, Report, Request, STOP, Step, Stop};

#[derive(Clone)]
pub struct Scout<'a> {
    pub(super) route: &'a [Step<'a>],
    pub(super) offer: Option<Offer>,
    pub(super) blank: Blank<Stop>,
    pub(super) report: &'a RefCell<Report>,
}

impl Scout<'_> {
    fn answer<'de, V: Visitor<'de>>(
        self,
        request: Request,
        is_type: bool,
        visitor: V,
    ) -> Result<V::Value, Stop> {
        let Some((&step, route)) = self.route.split_first() else {
            let (ty, name) = (type_name::<V::Value>(), type_name::<V>());
            self.report.borrow_mut().arrival =
                Some(Arrival { request, ty, visitor: name, is_type });
            return match self.offer.ok_or(STOP)? {
                Offer::Text(text) => visitor.visit_borrowed_str(text),
                Offer::Number => visitor.visit_u64(1),
                Offer::Boolean => visitor.visit_bool(true),
                Offer::List => visitor.visit_seq(SeqDeserializer::new(iter::once(""))),
                Offer::Object => visitor.visit_map(Bait(self.report)),
            };
        };
        let scout = Self { route, ..self };
        match step {
            Step::Inside if request == Request::Option => visitor.visit_some(scout),
            Step::Inside => visitor.visit_newtype_struct(scout),
            Step::Item(_) => visitor.visit_seq(Guide { step, scout }),
            Step::Variant(_) => visitor.visit_enum(Guide { step, scout }),
            _ => visitor.visit_map(Guide { step, scout }),
        }
    }

    /// Lets `seed` read, and then ends the trip.
    fn deliver<'de, S: DeserializeSeed<'de>>(&self, seed: S) -> Stop {
        match seed.deserialize(self.clone()) {
            Ok(_) => {
                self.report.borrow_mut().accepted = true;
                STOP
            }
            Err(stop) => stop,
        }
    }
}

macro_rules! requests {
    ($($($method:ident $arguments:tt)+ => $request:expr;)*) => {
        $($(requests!(@one $method $arguments $request);)+)*
    };
    (@one $method:ident ($($name:tt: $ty:ty),*) $request:expr) => {
        fn $method<V: Visitor<'de>>(self, $($name: $ty,)* visitor: V) -> Result<V::Value, Stop> {
            self.answer($request, true, visitor)
        }
    };
}

type Names = &'static [&'static str];

impl<'de> Deserializer<'de> for Scout<'_> {
    type Error = Stop;

    requests! {
        deserialize_bool() => Request::Boolean;
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
            => Request::Integer;
        deserialize_f32() => Request::Float32;
        deserialize_f64() => Request::Float64;
        deserialize_char() => Request::Char;
        deserialize_str() deserialize_string() => Request::Text;
        deserialize_any() deserialize_bytes() deserialize_byte_buf() => Request::Any;
        deserialize_unit() deserialize_unit_struct(_: &str) => Request::Unit;
        deserialize_option() => Request::Option;
        deserialize_newtype_struct(_: &str) => Request::Newtype;
        deserialize_seq() => Request::List;
        deserialize_tuple(len: usize) => Request::Tuple(len);
        deserialize_tuple_struct(_: &str, len: usize) => Request::Tuple(len);
        deserialize_map() => Request::Map;
        deserialize_struct(_: &str, fields: Names) => Request::Struct(fields);
        deserialize_enum(_: &str, variants: Names) => Request::Enum(variants);
        deserialize_identifier() => Request::Identifier;
        deserialize_ignored_any() => Request::Ignored;
    }
}

/// Takes one step into a list, a map, a struct or an enum.
struct Guide<'a> {
    step: Step<'a>,
    scout: Scout<'a>,
}

impl<'de> de::SeqAccess<'de> for Guide<'_> {
    type Error = Stop;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Stop> {
        let Step::Item(before @ 1..) = &mut self.step else { return Err(self.scout.deliver(seed)) };
        *before -= 1;
        seed.deserialize(self.scout.blank.clone()).map(Some)
    }
}

impl<'de> de::MapAccess<'de> for Guide<'_> {
    type Error = Stop;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Stop> {
        match self.step {
            Step::Member(name) | Step::Twice(name) => seed.deserialize(StrDeserializer::new(name)),
            Step::Key => Err(self.scout.deliver(seed)),
            _ => seed.deserialize(self.scout.blank.clone()),
        }
        .map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Stop> {
        let Step::Twice(name) = self.step else { return Err(self.scout.deliver(seed)) };
        self.step = Step::Member(name);
        seed.deserialize(self.scout.blank.clone())
    }
}

impl<'de, 'a> de::EnumAccess<'de> for Guide<'a> {
    type Error = Stop;
    type Variant = Scout<'a>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Scout<'a>), Stop> {
        let Step::Variant(name) = self.step else { return Err(STOP) };
        Ok((seed.deserialize(StrDeserializer::<Stop>::new(name))?, self.scout))
    }
}

impl<'de> de::VariantAccess<'de> for Scout<'_> {
    type Error = Stop;

    fn unit_variant(self) -> Result<(), Stop> {
        self.answer(Request::Unit, false, de::IgnoredAny).map(drop)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Stop> {
        Err(self.deliver(seed))
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Stop> {
        self.answer(Request::Tuple(len), false, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, Stop> {
        self.answer(Request::Struct(fields), false, visitor)
    }
}

/// An object that notes whether anything asks for a member's value.
struct Bait<'a>(&'a RefCell<Report>);

impl<'de> de::MapAccess<'de> for Bait<'_> {
    type Error = Stop;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Stop> {
        seed.deserialize(StrDeserializer::new("")).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, _: S) -> Result<S::Value, Stop> {
        self.0.borrow_mut().looked_inside = true;
        Err(STOP)
    }
}
