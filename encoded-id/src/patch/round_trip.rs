//! Checks that a field survives a trip through JSON, before a patch edits or moves part of it.

use std::vec::Vec;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::error::{ErrorKind, PatchFault, Result};
use super::read::{Change, EntitySource, try_values};
use super::same::is_same;
use super::step::FieldUse;
use super::written::write;
use crate::entity::Entity;
use crate::fields::snapshot::{NAMES, Snapshot, View};
use crate::fields::{FieldTable, JsonShape, Member};

/// The fields that keep part of their old value, and may hold more than their JSON shows.
///
/// It also refuses an index that the plan could not check, if the field turns out to hold a hash
/// set.
pub(super) fn fields_to_check<E: Entity>(
    entity: &E,
    field_table: &FieldTable,
    before: &Snapshot,
    uses: &[FieldUse],
) -> Result<Vec<Change>> {
    let mut fields_to_check = Vec::new();
    for ((index, field), used) in field_table.fields.iter().enumerate().zip(uses) {
        if let Some(origin) = used.indexed_by.filter(|_| before.encountered.random_order)
            && entity.__json(index).is_none_or(|own| own.encountered.random_order)
        {
            return Err(PatchFault::UNORDERED.at(origin));
        }
        // A type that this crate knows loses nothing, unless an attribute changes how it is written
        // or read.
        let is_lossless = || {
            field.known.is_some()
                && !(field.custom_reader
                    || field_table.container.from
                    || before.encountered.non_finite)
                && entity.__json(index).is_none_or(|own| own.json == before.json[field.name])
        };
        fields_to_check
            .extend(used.kept_by.filter(|_| !is_lossless()).map(|origin| Change { index, origin }));
    }
    Ok(fields_to_check)
}

/// Refuses to edit or move a field that does not read back from its JSON, such as a mask or a NaN.
/// `source` has the [`fields_to_check`], with their values from before the patch.
pub(super) fn check<E: Entity + Serialize + DeserializeOwned>(
    entity: &mut E,
    source: EntitySource<'_>,
) -> Result<()> {
    // Compare the field's own JSON if its type has no `==`, or if a writer could mask what `==`
    // ignores.
    let own_json = |entity: &E, &Change { index, .. }: &Change| {
        let has_writer = source.field_table.fields[index].writer.is_some();
        (has_writer || entity.__same(entity, index).is_none()).then(|| entity.__json(index))?
    };
    let old: Vec<_> = source.changes.iter().map(|change| own_json(entity, change)).collect();
    let read = try_values(entity, source, &mut |again, same| {
        for ((change, is_same), old) in source.changes.iter().zip(same).zip(&old) {
            let field = &source.field_table.fields[change.index];
            let lacks_member =
                |row: &Value| lacks_member(source.field_table.shape(field), &row[field.name]);
            let is_lost = match (is_same, old.as_ref().zip(own_json(again, change))) {
                (_, Some((old, new))) if !is_same_json(old, &new) => true,
                (Some(is_same), _) => !is_same,
                (None, None) if field.has_writer_only() => true,
                (None, _) => {
                    lacks_member(source.document)
                        && lacks_member(&write(again, View::Annotated)?.json)
                }
            };
            if is_lost {
                return Err(PatchFault::LOSSY.at(change.origin));
            }
        }
        Ok(false)
    });
    read.map_err(|fault| match fault.origin {
        Some(origin) if fault.kind != ErrorKind::Internal => PatchFault::LOSSY.at(origin),
        _ => fault,
    })
}

fn is_same_json(a: &Snapshot, b: &Snapshot) -> bool {
    is_same(&a.json, &b.json, &JsonShape::Json, a.encountered.random_order)
}

/// Whether a struct in `value` reads a member that `value` lacks. If `value` is annotated, such a
/// member is never written, as under `skip_serializing`.
fn lacks_member(shape: &JsonShape, value: &Value) -> bool {
    if let (JsonShape::Struct(members), Value::Object(object)) = (shape.unwrapped(), value) {
        let has = |member: &Member| match &value[NAMES] {
            Value::Array(names) => names.iter().any(|name| name == member.name),
            _ => object.contains_key(member.name),
        };
        let has_field =
            |field| members.iter().any(|other| other.field == Some(field) && has(other));
        if !members.iter().filter_map(|member| member.field).all(has_field) {
            return true;
        }
    }
    shape.children(value).any(|(shape, value)| lacks_member(shape, value))
}
