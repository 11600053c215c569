//! Ids in JSON values: as clients write them, as a database wants them, and as serde reads them.

use std::string::{String, ToString};

use serde_json::{Map, Number, Value};

use super::error::Fault;
use super::place::{Part, Slot};
use crate::codec::Codec;
use crate::format::Cause;
use crate::key::{KeyRef, KeyValue};
use crate::table::{Field, Shape, Style, Table, same_but_for_case};

/// The document that a planned patch is for.
#[derive(Clone, Copy)]
pub(super) enum Space {
    /// Columns, holding keys.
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
            (Self::Columns, KeyRef::Uuid(key)) => key.to_string().into(),
        })
    }

    /// Converts what a client wrote for `slot`.
    pub(super) fn ids(self, slot: Slot, value: &Value) -> Result<Value, Fault> {
        let codec = slot.target.codec;
        let parsed = match (slot.shape.item(), value) {
            (_, Value::Null) if slot.shape.is_nullable() => return Ok(Value::Null),
            (_, Value::Null) => return Err(Fault::Required),
            (Some(shape), Value::Array(items)) => {
                return items.iter().map(|item| self.ids(Slot { shape, ..slot }, item)).collect();
            }
            (Some(_), _) => return Err(Fault::NotAList),
            (None, Value::Object(members))
                if slot.style == Style::Ref && slot.part == Part::Whole =>
            {
                let member = slot.target.id_member.name();
                let id = id_member(members, member)
                    .filter(|id| !id.is_null())
                    .ok_or(Fault::NoIdMember { member })?;
                return self.ids(Slot { part: Part::IdMember, ..slot }, id);
            }
            (None, Value::String(text)) => codec.parse(text, None),
            (None, other) => match other.as_number().and_then(Number::as_i128) {
                Some(number) => codec.parse_number(number),
                None => Err(codec.refusal(Cause::NotText)),
            },
        };
        self.key(codec, parsed.map_err(Fault::Id)?.key.view())
    }
}

fn id_member<'a>(members: &'a Map<String, Value>, name: &str) -> Option<&'a Value> {
    members.get(name).or_else(|| {
        let mut close = members.iter().filter(|(member, _)| same_but_for_case(member, name));
        close.next().filter(|_| close.next().is_none()).map(|(_, id)| id)
    })
}

/// Turns the references that serde wrote into bare ids.
pub(super) fn collapse(value: &mut Value, shape: &Shape, target: Table) -> Result<(), Fault> {
    match (shape.item(), &mut *value) {
        (Some(shape), Value::Array(items)) => {
            items.iter_mut().try_for_each(|item| collapse(item, shape, target))?
        }
        (None, Value::Object(members)) => {
            // Expanded, a target with `expose_key` has its key where the id would be.
            let exposed = members.len() > 1 && target.primary().is_some_and(Field::is_written_bare);
            let id = members.remove(target.id_member.name()).unwrap_or_default();
            *value = if exposed {
                Space::Wire.key(target.codec, exposed_key(&id, target.codec)?.view())?
            } else {
                id
            };
        }
        _ => {}
    }
    Ok(())
}

fn exposed_key(key: &Value, codec: &'static Codec) -> Result<KeyValue, Fault> {
    let text = key.as_str().map_or_else(|| key.to_string(), String::from);
    crate::format::raw::read(&text, codec.keys).map_err(|_| Fault::Unreadable(None))
}
