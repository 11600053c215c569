//! Applies a patch to a struct, by way of its JSON.
//!
//! The patched JSON is read into a second struct, and only the fields that the patch changed are
//! taken from it. So an error leaves the first untouched, and what serde skips is never rebuilt.

use std::string::{String, ToString};
use std::vec::Vec;
use std::{slice, vec};

use json_patch::{AddOperation, Patch, PatchErrorKind, PatchOperation};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use serde_path_to_error::Segment;

use super::error::{Error, Fault};
use super::limits::Budget;
use super::plan::{Step, plan};
use super::value::{Space, collapse};
use crate::entity::Entity;
use crate::key::Repr;
use crate::probe::classify::table;
use crate::snapshot::{self, View};
use crate::table::{Presence, Scalar, Shape, Table};

/// Changes `entity` as `patch` says: all of it, or on an error none of it.
///
/// Fields that the patch does not change stay as they are, those that serde skips included. A
/// reference field that it changes is no longer expanded.
///
/// # Errors
///
/// If an operation breaks a rule or fails, or if a field's type does not take its new value. The
/// error names the operation's index and path.
pub fn apply<E: Entity + Serialize + DeserializeOwned>(
    entity: &mut E,
    patch: &Patch,
) -> Result<(), Error> {
    let table = table::<E>();
    let steps = plan(table, patch, Space::Wire)?;
    let mut members = write(entity, table).map_err(Fault::in_patch)?;

    // `test` and `copy` must see the public id, even where serde skips the pk or writes it bare.
    let id_name = table.id_member.name();
    let id = Space::Wire.key(table.codec, entity.db_id().view()).map_err(Fault::in_patch)?;
    let written_id = members.insert(id_name.into(), id);
    let (mut members, changed_by) = run(members, steps, table, patch)?;
    members.remove(id_name);
    members.extend(written_id.map(|id| (id_name.into(), id)));

    if changed_by.iter().all(Option::is_none) {
        return Ok(());
    }
    let mut patched = read(entity, members, &changed_by, patch)?;
    for (index, _) in changed_by.iter().enumerate().filter(|(_, origin)| origin.is_some()) {
        entity.__swap(&mut patched, index);
    }
    Ok(())
}

type Members = Map<String, Value>;

/// For each field, the last operation that changed it.
type ChangedBy = [Option<usize>];

fn write<E: Entity + Serialize>(entity: &E, table: Table) -> Result<Members, Fault> {
    let mut members = match snapshot::take(entity, View::Plain).map(|snapshot| snapshot.json) {
        Ok(Value::Object(members)) => members,
        Ok(_) => return Err(Fault::Unwritable("it is written as another type".into())),
        Err(error) => return Err(Fault::Unwritable(error.to_string())),
    };
    for (index, field) in table.fields.iter().enumerate() {
        // Only an empty value is brought back: any other may be left out because it is private.
        if field.presence == Presence::Sometimes && !members.contains_key(field.name) {
            members.extend(
                entity.__unwritten(index).filter(is_empty).map(|value| (field.name.into(), value)),
            );
        }
        if let Some(value) = members.get_mut(field.name).filter(|_| field.is_member()) {
            collapse(value, table.shape(field));
        }
    }
    Ok(members)
}

fn is_empty(value: &Value) -> bool {
    value.is_null()
        || value.as_array().is_some_and(Vec::is_empty)
        || value.as_object().is_some_and(Map::is_empty)
}

fn run(
    members: Members,
    steps: Vec<Step>,
    table: Table,
    patch: &Patch,
) -> Result<(Members, Vec<Option<usize>>), Error> {
    let mut document = Value::Object(members);
    let mut budget = Budget::new(&document);
    let mut changed_by = vec![None; table.fields.len()];
    for Step { origin, changes, operation } in steps {
        let operation = match (operation, changes[0].map(|index| table.fields[index].presence)) {
            // The field exists even when serde leaves it out.
            (PatchOperation::Replace(replace), Some(Presence::Sometimes))
                if replace.path.count() == 1 =>
            {
                PatchOperation::Add(AddOperation { path: replace.path, value: replace.value })
            }
            (operation, _) => operation,
        };
        let done = budget.charge(&document, &operation).map_err(Fault::from).and_then(|()| {
            json_patch::patch_unsafe(&mut document, slice::from_ref(&operation)).map_err(|error| {
                match error.kind {
                    PatchErrorKind::TestFailed => Fault::TestFailed,
                    PatchErrorKind::InvalidFromPointer => Fault::NoSuchPath.of_from(),
                    PatchErrorKind::CannotMoveInsideItself => Fault::IntoItself,
                    _ => Fault::NoSuchPath,
                }
            })
        });
        done.map_err(|fault| fault.in_operation(origin, &patch[origin]))?;
        for index in changes.into_iter().flatten() {
            changed_by[index] = Some(origin);
        }
    }
    match document {
        Value::Object(members) => Ok((members, changed_by)),
        _ => Err(Fault::WholeDocument.in_patch()),
    }
}

fn read<E: Entity + DeserializeOwned>(
    entity: &E,
    mut members: Members,
    changed_by: &ChangedBy,
    patch: &Patch,
) -> Result<E, Error> {
    let table @ Table { fields, .. } = table::<E>();
    let blame = |origin: usize, fault: Fault| fault.in_operation(origin, &patch[origin]);
    let mut renamed = Vec::with_capacity(fields.len());
    let mut removed_by = None;
    for ((index, field), &changed) in fields.iter().enumerate().zip(changed_by) {
        // A member with a skipped field's name belongs to a flattened one.
        let written = if !field.is_member() { None } else { members.remove(field.name) };
        let shape = table.shape(field);
        let value = match (changed, written) {
            (None, Some(value)) if field.presence == Presence::Sometimes => Some(value),
            // JSON has no NaN or infinity, so one was written as null.
            (None, Some(Value::Null))
                if matches!(shape, Shape::Scalar(Scalar::Float32 | Scalar::Float64)) =>
            {
                Some(0.into())
            }
            (None, written) => entity.__unwritten(index).or(written),
            (Some(_), None) if shape.is_nullable() => Some(Value::Null),
            (Some(origin), Some(Value::Null))
                if table.holds_keys(field) && !shape.is_nullable() =>
            {
                return Err(blame(origin, Fault::Required));
            }
            (Some(_), written) => written,
        };
        removed_by = removed_by.max(changed.filter(|_| value.is_none()));
        renamed.extend(field.read_name.map(String::from).zip(value));
    }
    members.extend(renamed);

    serde_path_to_error::deserialize(Value::Object(members)).map_err(|error| {
        let field = match error.path().iter().next() {
            Some(Segment::Map { key }) => {
                fields.iter().position(|field| field.read_name == Some(key))
            }
            _ => None,
        };
        let origin = match field {
            Some(index) => changed_by[index],
            // A member is missing, or the entity's own `try_from` objects.
            None => removed_by.or(changed_by.iter().copied().max().flatten()),
        };
        match origin {
            Some(origin) => blame(origin, Fault::Value(error.inner().to_string())),
            // Serde's message could quote a value that clients never see.
            None => Fault::Unreadable(field.map(|index| fields[index].name)).in_patch(),
        }
    })
}
