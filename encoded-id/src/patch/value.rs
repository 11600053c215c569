//! Ids in JSON values: as clients write them, as a database wants them, and as serde reads them.

use std::format;
use std::string::String;

use serde_json::{Map, Number, Value};

use super::error::{ErrorKind, PatchFault, Result};
use super::place::{Parent, Part, PatchPlace};
use crate::codec::Codec;
use crate::fields::admit::{Refusal, ValueUse};
use crate::fields::{Field, FieldTable, JsonShape, Link, Style};
use crate::format::{Cause, raw};
use crate::id_member::IdMember;
use crate::key::KeyRef;

/// The document that a planned patch is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DocumentKind {
    /// For `rewrite`: column names, and keys for ids. No row checks the result, so a number is
    /// admitted only with evidence that it is not a key.
    Columns,
    /// For `apply`: serialized names, with every reference a bare id in its current form.
    Wire,
}

impl DocumentKind {
    pub(super) fn name(self, field: &Field) -> &'static str {
        match self {
            Self::Columns => field.column,
            Self::Wire => field.name,
        }
    }

    /// Whether the ids at any depth of `field` are keys in this document.
    pub(super) fn has_nested_keys(self, field: &Field) -> bool {
        self == Self::Columns && field.stored
    }

    pub(super) fn key(self, codec: &'static Codec, key: KeyRef<'_>) -> Result<Value> {
        Ok(match (self, key) {
            (Self::Wire, _) => String::from(codec.encode(key, None)?).into(),
            (Self::Columns, KeyRef::Integer(key)) => Number::from_i128(key).into(),
            (Self::Columns, KeyRef::Text(key)) => key.into(),
            #[cfg(feature = "uuid")]
            (Self::Columns, KeyRef::Uuid(key)) => std::format!("{key}").into(),
            // As `ObjectId` serializes, and as `Bson` reads it from JSON.
            (Self::Columns, KeyRef::ObjectId(_)) => {
                let hex = raw::text::write(key).map_err(|cause| codec.refusal(cause))?;
                serde_json::json!({ "$oid": hex.as_str() })
            }
            (Self::Columns, KeyRef::Tuple(_)) => return Err(PatchFault::TUPLE),
        })
    }

    /// For `rewrite`, refuses a path that is unsafe whatever the value: one to a field or member
    /// that clients may not see, or to an unknown member that could be an id.
    pub(super) fn admit(self, field_table: &FieldTable, place: &PatchPlace<'_>) -> Result<()> {
        match (self, place.parent, place.shape) {
            (Self::Wire, ..) => Ok(()),
            _ if field_table.may_hide(place.field) => Err(PatchFault::UNDECLARED),
            (_, Parent::Struct { is_member: false }, _) if !place.field.visible => {
                Err(PatchFault::UNKNOWN_FIELD)
            }
            (_, Parent::Struct { .. } | Parent::Other, JsonShape::Ids) => {
                Err(PatchFault::NESTED_ID)
            }
            _ if place.is_in_unseen => Err(PatchFault::UNCONVERTED),
            (_, Parent::Other, shape) if place.field.is_unknown_member(shape) => {
                Err(PatchFault::UNCONVERTED)
            }
            _ => Ok(()),
        }
    }

    /// Converts what a client wrote for `place`.
    pub(super) fn value(self, place: &PatchPlace<'_>, value: &Value) -> Result<Value> {
        match (place.shape.link(), place.part) {
            (Some(link), Part::IdMember) if value.is_object() => {
                Err((link.target)().codec.refusal(Cause::NotText).into())
            }
            _ if self == Self::Wire || place.in_key_column && place.is_ids() => {
                self.convert(place.shape, value)
            }
            _ => match place.field.admit(place.shape, value, ValueUse::Patch) {
                Ok(_) if place.takes_stored_key(value) => Err(PatchFault::STORED_KEY),
                Ok(_) if place.field.stored => self.convert(place.shape, value),
                Ok(_) => Ok(value.clone()),
                Err(Refusal::InvalidId(error)) => Err(error.into()),
                Err(Refusal::Required) => Err(PatchFault::REQUIRED),
                Err(Refusal::NotAnId) => Err(PatchFault::NESTED_ID),
                Err(Refusal::UnknownStorage) => Err(PatchFault::UNKNOWN_STORAGE),
                Err(Refusal::NoEvidence) => Err(PatchFault::UNSEEN),
                Err(Refusal::Unconverted) => Err(PatchFault::UNCONVERTED),
            },
        }
    }

    /// Converts each id in `value` for this kind of document: to its key, or to its current form.
    pub(super) fn convert(self, shape: &JsonShape, value: &Value) -> Result<Value> {
        let is_ids = || shape.leaf().link().is_some();
        match (shape.unwrapped(), value) {
            (_, Value::Null) if !shape.is_nullable() && is_ids() => Err(PatchFault::REQUIRED),
            (_, Value::Null) => Ok(Value::Null),
            (JsonShape::Link(link), Value::Object(members)) if link.style == Style::Ref => {
                let member = (link.target)().id_member;
                let id = id_member(members, member).filter(|id| !id.is_null());
                let fault = || {
                    let advice = format!("the reference needs exactly one `{}`", member.name());
                    PatchFault::new(ErrorKind::InvalidId, advice)
                };
                self.id(*link, id.ok_or_else(fault)?)
            }
            (JsonShape::Link(link), _) => self.id(*link, value),
            (JsonShape::List(..) | JsonShape::Tuple(_), Value::Array(_)) => {
                shape.children(value).map(|(shape, item)| self.convert(shape, item)).collect()
            }
            (JsonShape::List(..), _) if is_ids() => Err(PatchFault::NOT_A_LIST),
            (_, Value::Object(members)) if shape.has_members() => members
                .iter()
                .map(|(name, value)| Ok((name.clone(), self.convert(shape.at(name), value)?)))
                .collect(),
            _ => Ok(value.clone()),
        }
    }

    fn id(self, link: Link, value: &Value) -> Result<Value> {
        self.key((link.target)().codec, link.parse(value)?.key.view())
    }
}

pub(super) fn id_member(members: &Map<String, Value>, member: IdMember) -> Option<&Value> {
    members.get(member.name()).or_else(|| {
        let mut inexact = members.iter().filter(|(name, _)| member.also_goes_by(name));
        inexact.next().filter(|_| inexact.next().is_none()).map(|(_, id)| id)
    })
}

/// Turns the references that serde wrote into bare ids.
pub(super) fn collapse(value: &mut Value, shape: &JsonShape) {
    match (shape.unwrapped(), &mut *value) {
        (JsonShape::Link(link), Value::Object(members)) if link.style == Style::Ref => {
            if let Some(id) = members.remove((link.target)().id_member.name()) {
                *value = id;
            }
        }
        (JsonShape::List(..) | JsonShape::Tuple(_), Value::Array(items)) => {
            items.iter_mut().zip(0..).for_each(|(item, at)| collapse(item, shape.at_index(at)));
        }
        (_, Value::Object(members)) if shape.has_members() => {
            members.iter_mut().for_each(|(name, value)| collapse(value, shape.at(name)));
        }
        _ => {}
    }
}
