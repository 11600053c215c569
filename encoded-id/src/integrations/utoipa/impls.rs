//! OpenAPI schemas in which an id is a string with a pattern.

use std::borrow::Cow;
use std::vec;
use std::vec::Vec;

// utoipa's derive calls this on every field type that has a type argument.
use super::partner::__dev::ComposeSchema;
use super::partner::openapi::path::{Parameter, ParameterBuilder, ParameterIn};
use super::partner::openapi::schema::{ObjectBuilder, Schema, Type};
use super::partner::openapi::{RefOr, Required};
use super::partner::{IntoParams, PartialSchema, ToSchema};

use crate::integrations::schema_text::{description, schema_name};
use crate::{Entity, Id, Plaintext, Ref};

fn with_id_member<E: Entity>() -> ObjectBuilder {
    let member = E::__ID_MEMBER.name();
    ObjectBuilder::new().property(member, Id::<E>::schema()).required(member)
}

impl<E: Entity> ComposeSchema for Id<E> {
    fn compose(_: Vec<RefOr<Schema>>) -> RefOr<Schema> {
        ObjectBuilder::new()
            .schema_type(Type::String)
            .pattern(Some(E::__CODEC.pattern()))
            .description(Some(description(E::__CODEC)))
            .into()
    }
}

impl<E: Entity> ComposeSchema for Ref<E> {
    fn compose(_: Vec<RefOr<Schema>>) -> RefOr<Schema> {
        with_id_member::<E>()
            .description(Some("A reference. Expanded, it has all of its target's members."))
            .into()
    }
}

impl<E: Entity> ComposeSchema for Plaintext<E> {
    fn compose(_: Vec<RefOr<Schema>>) -> RefOr<Schema> {
        let key = ObjectBuilder::new().schema_type(Type::String);
        with_id_member::<E>().property(E::__ID_MEMBER.companion(), key).into()
    }
}

// The schema's name includes the entity's, as utoipa's derive cannot see the type argument behind
// an alias.
macro_rules! named_after_entity {
    ($($ty:ident),*) => {$(
        impl<E: Entity> ToSchema for $ty<E> {
            fn name() -> Cow<'static, str> {
                schema_name(E::__CODEC, stringify!($ty)).into()
            }
        }
    )*};
}

named_after_entity!(Id, Ref, Plaintext);

/// `params(Id<Scheme>)` describes the path parameter `{id}`.
impl<E: Entity> IntoParams for Id<E> {
    fn into_params(_: impl Fn() -> Option<ParameterIn>) -> Vec<Parameter> {
        let parameter = ParameterBuilder::new().name("id").parameter_in(ParameterIn::Path);
        vec![parameter.required(Required::True).schema(Some(Self::schema())).build()]
    }
}

#[cfg(feature = "axum")]
impl PartialSchema for crate::Problem {
    fn schema() -> RefOr<Schema> {
        let member = |ty: Type| ObjectBuilder::new().schema_type(ty);
        ObjectBuilder::new()
            .description(Some("An error, as RFC 9457 has it."))
            .property("title", member(Type::String))
            .property("status", member(Type::Integer))
            .property("detail", member(Type::String))
            .required("status")
            .required("detail")
            .into()
    }
}

#[cfg(feature = "axum")]
impl ToSchema for crate::Problem {}
