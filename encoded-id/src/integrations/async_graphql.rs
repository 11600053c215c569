//! Ids and references as GraphQL's `ID` scalar.
//!
//! These are not `#[Scalar]` impls, as those cannot fail on output and would define `ID` anew.

use std::borrow::Cow;
use std::future;
use std::string::{String, ToString};

use async_graphql::connection::CursorType;
use async_graphql::parser::types::Field;
use async_graphql::registry::Registry;
use async_graphql::{
    ContextSelectionSet, ID, InputType, InputValueError, InputValueResult, OutputType, Positioned,
    ServerError, ServerResult, Value,
};

use crate::format::Cause;
use crate::id::Keyed;
use crate::key::Repr;
use crate::{Entity, Error, Id, Plaintext, Ref};

fn parse<E: Entity>(value: Option<Value>) -> Result<Id<E>, Error> {
    match value {
        Some(Value::String(text)) => Id::parse(&text),
        // GraphQL reads an integer as the `ID` that has its digits.
        Some(Value::Number(number)) if !number.is_f64() => Id::parse(&number.to_string()),
        _ => Err(E::__CODEC.refusal(Cause::NotText)),
    }
}

fn encode<E: Entity>(key: &E::Key) -> Result<Value, Error> {
    E::__CODEC.encode(key.view(), None).map(|text| Value::String(text.into()))
}

macro_rules! as_id_scalar {
    ($($ty:ident),*) => {$(
        impl<E: Entity> InputType for $ty<E>
        where
            Self: Send + Sync,
        {
            type RawValueType = Self;

            fn type_name() -> Cow<'static, str> {
                <ID as InputType>::type_name()
            }

            fn create_type_info(registry: &mut Registry) -> String {
                <ID as InputType>::create_type_info(registry)
            }

            fn parse(value: Option<Value>) -> InputValueResult<Self> {
                parse::<E>(value).map(Self::from).map_err(InputValueError::custom)
            }

            /// Used for default values in the schema, where there is no way to fail.
            fn to_value(&self) -> Value {
                encode::<E>(self.key()).unwrap_or_default()
            }

            fn as_raw_value(&self) -> Option<&Self> {
                Some(self)
            }
        }

        impl<E: Entity> OutputType for $ty<E>
        where
            Self: Send + Sync,
        {
            fn type_name() -> Cow<'static, str> {
                <ID as OutputType>::type_name()
            }

            fn create_type_info(registry: &mut Registry) -> String {
                <ID as OutputType>::create_type_info(registry)
            }

            fn resolve(
                &self,
                context: &ContextSelectionSet<'_>,
                field: &Positioned<Field>,
            ) -> impl Future<Output = ServerResult<Value>> + Send {
                future::ready(encode::<E>(self.key()).map_err(|error| {
                    context.set_error_path(ServerError::new(error.to_string(), Some(field.pos)))
                }))
            }
        }
    )*};
}

as_id_scalar!(Id, Ref, Plaintext);

impl<E: Entity> CursorType for Id<E> {
    type Error = Error;

    fn decode_cursor(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }

    /// This method cannot fail. For a key with no id, `Display` writes an error text that
    /// `decode_cursor` refuses.
    fn encode_cursor(&self) -> String {
        self.to_string()
    }
}
