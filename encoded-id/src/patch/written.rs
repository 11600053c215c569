//! An entity as serde writes it.

use serde::Serialize;
use serde_json::{Map, Value};
use std::format;

use super::error::{ErrorKind, PatchFault, Result};
use super::value::{DocumentKind, collapse};
use crate::entity::Entity;
use crate::fields::snapshot::{self, Snapshot, View};
use crate::fields::{FieldTable, Presence};
use crate::key::Repr;

pub(super) fn write<E: Serialize>(entity: &E, view: View) -> Result<Snapshot> {
    let reason = match snapshot::take(entity, view) {
        Ok(snapshot) if snapshot.json.is_object() => return Ok(snapshot),
        Ok(_) => serde::ser::Error::custom("it is written as another type"),
        Err(error) => error,
    };
    let message = format!("the entity cannot be written as a JSON object: {reason}");
    Err(PatchFault::new(ErrorKind::Internal, message))
}

/// The JSON that a patch sees for the field with this index. `written` is the entity's JSON.
pub(super) fn member<E: Entity>(
    entity: &E,
    field_table: &FieldTable,
    written: &Value,
    index: usize,
) -> Result<Option<Value>> {
    let field = &field_table.fields[index];
    // `test` and `copy` must see the public id, even where serde skips the pk or writes it bare.
    if field.primary {
        return DocumentKind::Wire.key(field_table.codec, entity.db_id().view()).map(Some);
    }
    let mut value = written.get(field.name).cloned();
    if value.is_none() && field.presence == Presence::Sometimes && !field_table.may_hide(field) {
        // `skip_serializing_if` left the field out. Only an empty value is restored, as any other
        // may have been left out because it is private.
        value = entity.__json(index).map(|own| own.json).filter(is_empty);
    }
    value.iter_mut().for_each(|value| collapse(value, field_table.shape(field)));
    Ok(value)
}

pub(super) fn is_empty(value: &Value) -> bool {
    value.is_null()
        || value.as_array().is_some_and(|items| items.is_empty())
        || value.as_object().is_some_and(Map::is_empty)
}
