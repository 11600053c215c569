//! Ids in JSON values: as clients write them, as a database wants them, and as serde reads them.

use std::string::String;

use serde_json::{Map, Number, Value};

use super::error::Fault;
use super::place::{Parent, Part, Place};
use crate::codec::Codec;
use crate::fields::{Content, Field, Link, Scalar, Shape, Style, Table};
use crate::format::Cause;
use crate::id_member::IdMember;
use crate::key::KeyRef;

/// The document that a planned patch is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Space {
    /// Columns, holding keys. Nothing checks the result, so whatever cannot be seen is refused.
    Columns,
    /// Wire names, with every reference a bare id in its current form.
    Wire,
}

impl Space {
    pub(super) fn name(self, field: &Field) -> &'static str {
        match self {
            Self::Columns => field.column,
            Self::Wire => field.name,
        }
    }

    pub(super) fn key(self, codec: &'static Codec, key: KeyRef<'_>) -> Result<Value, Fault> {
        Ok(match (self, key) {
            (Self::Wire, _) => String::from(codec.encode(key, None).map_err(Fault::Id)?).into(),
            (Self::Columns, KeyRef::Integer(key)) => Number::from_i128(key).into(),
            (Self::Columns, KeyRef::Text(key)) => key.into(),
            #[cfg(feature = "uuid")]
            (Self::Columns, KeyRef::Uuid(key)) => std::format!("{key}").into(),
        })
    }

    /// Refuses a path that says too much by itself, as a map's key can.
    pub(super) fn admit(self, table: &Table, place: &Place<'_>) -> Result<(), Fault> {
        match (self, place.parent, place.shape) {
            (Self::Wire, ..) => Ok(()),
            _ if table.may_hide(place.field) => Err(Fault::Undeclared),
            (_, Parent::Struct { is_member: false }, _) if !place.field.visible => {
                Err(Fault::UnknownField)
            }
            (_, Parent::Entity, _) => Ok(()),
            (_, _, shape @ (Shape::Ids | Shape::Unseen)) => self.check_plain(place.field, shape),
            _ => Ok(()),
        }
    }

    /// Refuses to pass on a value of this `shape` as it is, unless it is sure to hold no key.
    pub(super) fn check_plain(self, field: &Field, shape: &Shape) -> Result<(), Fault> {
        match shape.content() {
            _ if self == Self::Wire || field.is_plain(shape) => Ok(()),
            Content::Ids => Err(Fault::NestedId),
            Content::Plain | Content::Unseen => Err(Fault::Unseen),
        }
    }

    /// Converts what a client wrote for `place`.
    pub(super) fn value(self, place: &Place<'_>, value: &Value) -> Result<Value, Fault> {
        match (place.shape.link(), place.part) {
            (Some(link), Part::IdMember) if value.is_object() => {
                Err(Fault::Id((link.target)().codec.refusal(Cause::NotText)))
            }
            _ => self.convert(place.field, place.shape, place.in_key_column, value),
        }
    }

    pub(super) fn convert(
        self,
        field: &Field,
        shape: &Shape,
        in_key_column: bool,
        value: &Value,
    ) -> Result<Value, Fault> {
        let inner = |shape, value| self.convert(field, shape, in_key_column, value);
        let as_it_is = |shape| self.check_plain(field, shape).map(|()| value.clone());
        let is_ids = || shape.leaf().link().is_some();
        match (shape.core(), value) {
            (_, Value::Null) if !shape.is_nullable() && is_ids() => Err(Fault::Required),
            (_, Value::Null) => Ok(Value::Null),
            (Shape::Scalar(Scalar::Mixed), Value::Array(_) | Value::Object(_)) => {
                as_it_is(&Shape::Unseen)
            }
            (Shape::Link(_), _) if !in_key_column && self == Self::Columns => Err(Fault::NestedId),
            (Shape::Link(link), Value::Object(members)) if link.style == Style::Ref => {
                let member = (link.target)().id_member;
                let id = id_member(members, member).filter(|id| !id.is_null());
                self.id(*link, id.ok_or(Fault::NoIdMember { member: member.name() })?)
            }
            (Shape::Link(link), _) => self.id(*link, value),
            (Shape::List(item, _), Value::Array(items)) => {
                items.iter().map(|value| inner(item, value)).collect()
            }
            (Shape::List(..), _) if is_ids() => Err(Fault::NotAList),
            (Shape::Tuple(shapes), Value::Array(items)) if shapes.len() == items.len() => {
                shapes.iter().zip(items).map(|(shape, value)| inner(shape, value)).collect()
            }
            (Shape::Struct(_) | Shape::Map(_) | Shape::Open(_), Value::Object(members)) => members
                .iter()
                .map(|(name, value)| Ok((name.clone(), inner(shape.at(name), value)?)))
                .collect(),
            // A variant that holds nothing.
            (Shape::Struct(_), Value::String(name)) if shape.member(name).is_some() => {
                Ok(value.clone())
            }
            _ => as_it_is(shape),
        }
    }

    fn id(self, link: Link, value: &Value) -> Result<Value, Fault> {
        let codec = (link.target)().codec;
        let parsed = match (value, value.as_number().and_then(Number::as_i128)) {
            (Value::String(text), _) => codec.parse(text, None),
            (_, Some(number)) => codec.parse_number(number),
            _ => Err(codec.refusal(Cause::NotText)),
        };
        self.key(codec, parsed.map_err(Fault::Id)?.key.view())
    }
}

pub(super) fn id_member(members: &Map<String, Value>, member: IdMember) -> Option<&Value> {
    members.get(member.name()).or_else(|| {
        let mut close = members.iter().filter(|(name, _)| member.also_goes_by(name));
        close.next().filter(|_| close.next().is_none()).map(|(_, id)| id)
    })
}

/// Turns the references that serde wrote into bare ids.
pub(super) fn collapse(value: &mut Value, shape: &Shape) {
    match (shape.core(), &mut *value) {
        (Shape::Link(link), Value::Object(members)) if link.style == Style::Ref => {
            if let Some(id) = members.remove((link.target)().id_member.name()) {
                *value = id;
            }
        }
        (Shape::List(item, _), Value::Array(items)) => {
            items.iter_mut().for_each(|value| collapse(value, item));
        }
        (Shape::Tuple(shapes), Value::Array(items)) => {
            items.iter_mut().zip(*shapes).for_each(|(value, shape)| collapse(value, shape));
        }
        (Shape::Struct(_) | Shape::Map(_) | Shape::Open(_), Value::Object(members)) => {
            members.iter_mut().for_each(|(name, value)| collapse(value, shape.at(name)));
        }
        _ => {}
    }
}
