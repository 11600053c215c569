//! A deserializer that follows a route into a type, and asks what the type expects at its end.

use core::any::type_name;
use core::cell::RefCell;
use core::marker::PhantomData;
use core::mem::discriminant;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::panic::{self, AssertUnwindSafe};
use std::string::{String, ToString};

use serde::de::value::{MapDeserializer, StrDeserializer};
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, Error as _, Visitor};
use serde_json::{Value, json};

use super::known::{Scalar, inside_option};
use super::trace_error::{EXPECTED, Expectations, TraceError as Error};
use crate::storing;

type Result<T> = core::result::Result<T, Error>;

/// A type's `Deserialize`, with the type erased.
pub type ReadFn = fn(Tracer<'_>) -> Result<()>;

pub(crate) fn read<T: Deserialize<'static>>(tracer: Tracer<'_>) -> Result<()> {
    T::deserialize(Tracer { ty: type_name::<T>(), ..tracer }).map(drop)
}

#[derive(Clone, Copy)]
pub(super) enum RouteStep<'a> {
    /// Into an `Option` or a newtype.
    Inside,
    Item(usize),
    Key,
    Value,
    Member(&'a str),
    /// Names a member twice. Serde's error then has its real name, even if this is an alias.
    Twice(&'a str),
    Variant(&'a str),
}

/// What to do at the end of the route.
#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Ask,
    /// Hand over a value that a client sent.
    Give(&'a Value),
    /// Hand over an object with these members, to learn from the error what the type expects.
    Object(&'a [(&'a str, &'a str)]),
    /// See [`placeholder`].
    Placeholder,
}

/// What a type asked its deserializer for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Request {
    Scalar(Scalar),
    Text,
    Any,
    Unit,
    Option,
    Newtype,
    List,
    Tuple(usize),
    Map,
    Struct(Names),
    Enum(Names),
    Ignored,
}

type Names = &'static [&'static str];

/// A request, and the `type_name`s of the code that made it.
#[derive(Clone, Copy)]
pub(super) struct Answer {
    pub(super) request: Request,
    /// The type at this place, or `""` if that is not known.
    pub(super) ty: &'static str,
    /// What the visitor makes. It differs from `ty` where a `try_from` or the like converts it.
    pub(super) value: &'static str,
    pub(super) visitor: &'static str,
}

#[derive(Default)]
pub(super) struct TraceResult {
    pub(super) answer: Option<Answer>,
    /// The type took what it was given.
    pub(super) is_taken: bool,
    pub(super) error: String,
    pub(super) expected: Expectations,
    /// Which field of a derived struct the last member named, by name or by alias.
    pub(super) field: Option<u64>,
}

/// Follows `route` into the type that `reader` reads. A panic in that type ends only the trace.
pub(super) fn trace(reader: ReadFn, route: &[RouteStep<'_>], goal: Goal<'_>) -> TraceResult {
    let result = RefCell::default();
    let tracer = Tracer { route, goal, ty: "", result: &result };
    EXPECTED.take();
    // Shapes are cached, so they must be the ones that clients see even if a `Stored` is running.
    let outcome = storing::with(false, || panic::catch_unwind(AssertUnwindSafe(|| reader(tracer))));
    let result = TraceResult { expected: EXPECTED.get(), ..result.take() };
    match outcome {
        Ok(Ok(())) => TraceResult { is_taken: true, ..result },
        Ok(Err(error)) => TraceResult { error: error.to_string(), ..result },
        Err(_) => result,
    }
}

/// Makes an empty value, to get past a place that does not matter, such as the items before the
/// wanted one in a tuple. It fails where hand-written code would see the value, so no validator
/// ever gets one.
pub(crate) fn placeholder<'de, S: DeserializeSeed<'de>>(seed: S) -> serde_json::Result<S::Value> {
    let tracer =
        Tracer { route: &[], goal: Goal::Placeholder, ty: "", result: &RefCell::default() };
    tracer.enter(seed).map_err(|error| error.0)
}

fn stop() -> Error {
    Error::custom("encoded-id is only asking what this type expects")
}

#[derive(Clone, Copy)]
pub struct Tracer<'a> {
    route: &'a [RouteStep<'a>],
    goal: Goal<'a>,
    ty: &'static str,
    result: &'a RefCell<TraceResult>,
}

impl Tracer<'_> {
    fn answer<'de, V: Visitor<'de>>(self, request: Request, visitor: V) -> Result<V::Value> {
        let value = type_name::<V::Value>();
        let answer = Answer { request, ty: self.ty, value, visitor: type_name::<V>() };
        let Some((&step, route)) = self.route.split_first() else {
            if matches!(self.goal, Goal::Placeholder) {
                return self.visit_placeholder(answer, visitor);
            }
            self.result.borrow_mut().answer = Some(answer);
            return Err(stop());
        };
        let tracer = Self { route, ty: "", ..self };
        let access = StepAccess { step, tracer, is_serde_visitor: answer.is_serde_visitor() };
        match step {
            RouteStep::Inside if request == Request::Option => {
                visitor.visit_some(Self { ty: inside_option(self.ty).unwrap_or(""), ..tracer })
            }
            RouteStep::Inside if !answer.is_direct() => visitor.visit_newtype_struct(tracer),
            // Read as a list of one, a newtype shows which type it holds.
            RouteStep::Inside | RouteStep::Item(_) => visitor.visit_seq(access),
            RouteStep::Variant(_) => visitor.visit_enum(access),
            _ => visitor.visit_map(access),
        }
    }

    fn enter<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        let is_plain = type_name::<S>() == type_name::<PhantomData<S::Value>>();
        seed.deserialize(Self { ty: if is_plain { type_name::<S::Value>() } else { "" }, ..self })
    }

    /// Lets `seed` read, and then stops the trace, so that the value around it is never built.
    fn finish<'de, S: DeserializeSeed<'de>, T>(self, seed: S) -> Result<T> {
        self.enter(seed)?;
        self.result.borrow_mut().is_taken = true;
        Err(stop())
    }

    fn visit_placeholder<'de, V: Visitor<'de>>(
        self,
        answer: Answer,
        visitor: V,
    ) -> Result<V::Value> {
        match (Scalar::of(answer.ty), answer.request) {
            (Some(Scalar::Text), _) => visitor.visit_borrowed_str(""),
            (Some(Scalar::Guid | Scalar::Decimal), _) => visitor.visit_str(&"0".repeat(32)),
            (Some(Scalar::Date), _) => visitor.visit_str("1970-01-01"),
            (Some(Scalar::Instant), _) => visitor.visit_str("1970-01-01T00:00:00Z"),
            _ if !answer.is_direct() => Err(stop()),
            (_, Request::Scalar(Scalar::Boolean)) => visitor.visit_bool(false),
            (_, Request::Scalar(_)) => visitor.visit_u64(1),
            (_, Request::Option | Request::Unit) => visitor.visit_unit(),
            (_, Request::List) => json!([]).deserialize_any(visitor).map_err(Error),
            (_, Request::Map) => json!({}).deserialize_any(visitor).map_err(Error),
            (_, Request::Enum([first, ..])) => visitor.visit_enum(StrDeserializer::new(first)),
            _ => visitor.visit_seq(StepAccess {
                step: RouteStep::Item(usize::MAX),
                tracer: self,
                is_serde_visitor: true,
            }),
        }
    }
}

macro_rules! requests {
    ($($($method:ident $arguments:tt)+ => $request:expr;)*) => {
        $($(requests!(@one $method $arguments $request);)+)*
    };
    (@one $method:ident ($($name:ident: $ty:ty),*) $request:expr) => {
        fn $method<V: Visitor<'de>>(self, $($name: $ty,)* visitor: V) -> Result<V::Value> {
            match (self.goal, self.route) {
                (Goal::Give(value), []) => value.clone().$method($($name,)* visitor).map_err(Error),
                (Goal::Object(members), []) => {
                    visitor.visit_map(MapDeserializer::new(members.iter().copied()))
                }
                _ => self.answer($request, visitor),
            }
        }
    };
}

impl<'de> Deserializer<'de> for Tracer<'_> {
    type Error = Error;

    requests! {
        deserialize_bool() => Request::Scalar(Scalar::Boolean);
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
            => Request::Scalar(Scalar::Integer);
        deserialize_f32() => Request::Scalar(Scalar::Float32);
        deserialize_f64() => Request::Scalar(Scalar::Float64);
        deserialize_char() => Request::Scalar(Scalar::Text);
        deserialize_str() deserialize_string() deserialize_identifier() => Request::Text;
        deserialize_any() deserialize_bytes() deserialize_byte_buf() => Request::Any;
        deserialize_unit() deserialize_unit_struct(name: &'static str) => Request::Unit;
        deserialize_option() => Request::Option;
        deserialize_newtype_struct(name: &'static str) => Request::Newtype;
        deserialize_seq() => Request::List;
        deserialize_tuple(len: usize) => Request::Tuple(len);
        deserialize_tuple_struct(name: &'static str, len: usize) => Request::Tuple(len);
        deserialize_map() => Request::Map;
        deserialize_struct(name: &'static str, fields: Names) => Request::Struct(fields);
        deserialize_enum(name: &'static str, variants: Names) => Request::Enum(variants);
        deserialize_ignored_any() => Request::Ignored;
    }
}

/// Takes one step into a list, a map, a struct or an enum.
struct StepAccess<'a> {
    step: RouteStep<'a>,
    tracer: Tracer<'a>,
    /// See [`Answer::is_serde_visitor`]. Only such a visitor gets placeholders for the items before
    /// the wanted one.
    is_serde_visitor: bool,
}

impl<'de> de::SeqAccess<'de> for StepAccess<'_> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        match &mut self.step {
            RouteStep::Inside => self.tracer.enter(seed).map(Some),
            RouteStep::Item(0) => self.tracer.finish(seed),
            RouteStep::Item(before) if self.is_serde_visitor => {
                *before -= 1;
                placeholder(seed).map(Some).map_err(Error)
            }
            _ => Err(stop()),
        }
    }
}

impl<'de> de::MapAccess<'de> for StepAccess<'_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        match self.step {
            RouteStep::Member(name) | RouteStep::Twice(name) => {
                let key = seed.deserialize(StrDeserializer::<Error>::new(name))?;
                let field = BuildHasherDefault::<DefaultHasher>::new().hash_one(discriminant(&key));
                self.tracer.result.borrow_mut().field = self.is_serde_visitor.then_some(field);
                Ok(Some(key))
            }
            RouteStep::Key => self.tracer.finish(seed),
            _ => Err(stop()),
        }
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let RouteStep::Twice(name) = self.step else { return self.tracer.finish(seed) };
        self.step = RouteStep::Member(name);
        if self.is_serde_visitor { placeholder(seed).map_err(Error) } else { Err(stop()) }
    }

    /// Maps ask for both at once, so a value can be reached without a key.
    fn next_entry_seed<K: DeserializeSeed<'de>, S: DeserializeSeed<'de>>(
        &mut self,
        key: K,
        value: S,
    ) -> Result<Option<(K::Value, S::Value)>> {
        if !matches!(self.step, RouteStep::Value) {
            self.next_key_seed(key)?;
        }
        self.tracer.finish(value)
    }
}

impl<'de, 'a> de::EnumAccess<'de> for StepAccess<'a> {
    type Error = Error;
    type Variant = Tracer<'a>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Tracer<'a>)> {
        let RouteStep::Variant(name) = self.step else { return Err(stop()) };
        Ok((seed.deserialize(StrDeserializer::<Error>::new(name))?, self.tracer))
    }
}

impl<'de> de::VariantAccess<'de> for Tracer<'_> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.answer(Request::Unit, de::IgnoredAny).map(drop)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.finish(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_tuple(len, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value> {
        self.deserialize_struct("", fields, visitor)
    }
}
