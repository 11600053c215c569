//! JSON Schemas in which an id is a string with a pattern.

use std::borrow::Cow;
use std::format;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

use super::schema_text::{description, schema_name};
use crate::{Entity, Id, Plaintext, Ref};

/// The Rust type's name, as two structs may share an entity's name and differ in their forms or id
/// member.
fn schema_id<T>() -> Cow<'static, str> {
    format!("encoded_id::{}", std::any::type_name::<T>()).into()
}

impl<E: Entity> JsonSchema for Id<E> {
    fn schema_name() -> Cow<'static, str> {
        schema_name(E::__CODEC, "Id").into()
    }

    fn schema_id() -> Cow<'static, str> {
        schema_id::<Self>()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "type": "string",
            "pattern": E::__CODEC.pattern(),
            "description": description(E::__CODEC),
        })
    }
}

impl<E: Entity> JsonSchema for Ref<E> {
    fn schema_name() -> Cow<'static, str> {
        schema_name(E::__CODEC, "Ref").into()
    }

    fn schema_id() -> Cow<'static, str> {
        schema_id::<Self>()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let (id, member) = (generator.subschema_for::<Id<E>>(), E::__ID_MEMBER.name());
        let object =
            json_schema!({ "type": "object", "properties": { member: id }, "required": [member] });
        if generator.contract().is_deserialize() {
            json_schema!({ "anyOf": [object, id] })
        } else {
            object
        }
    }
}

impl<E: Entity> JsonSchema for Plaintext<E> {
    fn schema_name() -> Cow<'static, str> {
        schema_name(E::__CODEC, "Plaintext").into()
    }

    fn schema_id() -> Cow<'static, str> {
        schema_id::<Self>()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let (member, companion) = (E::__ID_MEMBER.name(), E::__ID_MEMBER.companion());
        json_schema!({
            "type": "object",
            "properties": {
                member: generator.subschema_for::<Id<E>>(),
                companion: { "type": "string" },
            },
            "required": [member],
        })
    }
}

/// schemars takes the path in `#[serde(with = "...")]` for a type, and asks it for the schema.
#[cfg(feature = "serde")]
impl<E: Entity> JsonSchema for crate::As<E> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        Id::<E>::schema_name()
    }

    fn schema_id() -> Cow<'static, str> {
        schema_id::<Self>()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<Id<E>>()
    }
}

#[cfg(feature = "axum")]
impl JsonSchema for crate::Problem {
    fn schema_name() -> Cow<'static, str> {
        "Problem".into()
    }

    fn schema_id() -> Cow<'static, str> {
        schema_id::<Self>()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "type": "object",
            "description": "An error, as RFC 9457 has it.",
            "properties": {
                "title": { "type": "string" },
                "status": { "type": "integer" },
                "detail": { "type": "string" },
            },
            "required": ["status", "detail"],
        })
    }
}
