//! JSON Merge Patch (RFC 7396), restated as the JSON Patch that does the same to one row.

use std::collections::BTreeSet;
use std::string::{String, ToString};
use std::vec::Vec;

use json_patch::jsonptr::{Pointer, PointerBuf};
use json_patch::{
    AddOperation, CopyOperation, Patch, PatchOperation, RemoveOperation, TestOperation,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::annotations;
use super::apply::{change, readable_field_table};
use super::entries::EntryName;
use super::error::{Error, PatchFault, Result};
use super::limits::check_depth;
use super::same::is_same;
use super::value::id_member;
use super::written::write;
use crate::entity::Entity;
use crate::fields::snapshot::View;
use crate::fields::{Content, Field, JsonShape, assumptions};
use crate::storing;

/// Applies a JSON Merge Patch (RFC 7396) to `entity`, under the rules of [`apply`](super::apply).
///
/// A member that has the value which clients see is left alone, so a client may send back the id,
/// a `read_only` field or a mask.
///
/// ```
/// use encoded_id::{Entity, Id, patch};
/// use serde_json::json;
///
/// #[derive(Entity, serde::Serialize, serde::Deserialize)]
/// #[entity(pk = "id", name = "Scheme")]
/// struct Scheme { id: Id<Scheme>, name: String }
///
/// let mut scheme = Scheme { id: Id::from_db_id(42), name: "Dock Yard".into() };
/// patch::merge(&mut scheme, &json!({ "id": "h1am9g", "name": "Harbour" }))?;
/// assert_eq!(scheme.name, "Harbour");
/// assert!(patch::merge(&mut scheme, &json!({ "id": "h1am3Q" })).is_err());
/// # Ok::<(), patch::Error>(())
/// ```
///
/// # Errors
///
/// If `patch` is not an object, or as `apply`. The error has the member's path, and no operation.
pub fn merge<E: Entity + Serialize + DeserializeOwned>(
    entity: &mut E,
    patch: &Value,
) -> std::result::Result<(), Error> {
    let mut operations = Patch(Vec::new());
    let done = storing::with(false, || {
        restate(entity, patch, &mut operations.0).and_then(|()| change(entity, &operations))
    });
    done.map_err(|fault| fault.in_merge(&operations))
}

fn restate<E: Entity + Serialize + DeserializeOwned>(
    entity: &E,
    patch: &Value,
    operations: &mut Vec<PatchOperation>,
) -> Result<()> {
    assumptions::check()?;
    check_depth(patch)?;
    let members = patch.as_object().ok_or(PatchFault::NOT_AN_OBJECT)?;
    let (field_table, row) = (readable_field_table::<E>(), write(entity, View::Expanded)?);
    let (row, any_order) = (row.json, row.encountered.random_order);
    let mut named = BTreeSet::new();
    for (name, value) in members {
        let path = || PointerBuf::from_tokens([name]);
        let removal = || PatchOperation::Remove(RemoveOperation { path: path() });
        let is_own = |field: &Field| field.name == name && (field.primary || field.is_member());
        let is_flattened = row.get(name).is_some() && !field_table.fields.iter().any(is_own);
        let restated = match field_table.member(name) {
            _ if is_flattened && is_same(value, &row[name], &JsonShape::Json, any_order) => Ok(()),
            Ok(Some((index, _))) if is_flattened || !named.insert(index) => {
                Err(PatchFault::NAMED_TWICE)
            }
            Ok(Some((_, field))) => {
                let (shape, old) = (field_table.shape(field), row.get(field.name));
                let mut member =
                    Merger { operations, is_read_only: !field.is_patchable(), any_order };
                as_the_row_has_it(shape, value)
                    .map(|value| member.value(path(), &value, old, shape, true))
            }
            // No such member can be written. Any operation on it makes `apply` give the reason.
            _ => annotations::is_ignored(name)
                .map(|is_ignored| operations.extend((!is_ignored).then(removal))),
        };
        if let Err(fault) = restated {
            // An error takes its path from an operation.
            operations.push(removal());
            return Err(fault.at(operations.len() - 1));
        }
    }
    Ok(())
}

/// `value` without annotations, and with its maps' ids in their current form.
fn as_the_row_has_it(shape: &JsonShape, value: &Value) -> Result<Value> {
    let mut value = value.clone();
    annotations::remove(shape, &mut value)?;
    EntryName::CurrentId.rename_all(shape, &mut value).map(|()| value)
}

/// Restates the patch for one field.
struct Merger<'a> {
    operations: &'a mut Vec<PatchOperation>,
    /// The place is in a pk or a read-only field, of this entity or a nested one.
    is_read_only: bool,
    /// The row holds a hash set, which the client may have seen in another order.
    any_order: bool,
}

impl Merger<'_> {
    /// Adds the operations that merge `value` into `old`. In a map, null removes a member. A
    /// struct's member cannot be absent, so `in_struct` null is a value.
    fn value(
        &mut self,
        path: PointerBuf,
        value: &Value,
        old: Option<&Value>,
        shape: &JsonShape,
        in_struct: bool,
    ) {
        let names_row = |members| {
            shape.link().is_some_and(|link| id_member(members, (link.target)().id_member).is_some())
        };
        let is_unchanged = |any_order| old.is_some_and(|old| is_same(value, old, shape, any_order));
        let is_whole = in_struct && value.is_null()
            || matches!(shape.unwrapped(), JsonShape::Opaque(_) | JsonShape::Enum(_))
                && value.is_object();
        let operation = match (value, old) {
            _ if (self.is_read_only || shape.link().is_some()) && is_unchanged(self.any_order) => {
                return;
            }
            // Only a map or a `Value` is known to drop a member that is sent back as null.
            _ if is_whole && is_unchanged(false) => return,
            (Value::Object(members), Some(old @ Value::Object(_))) if !names_row(members) => {
                return members
                    .iter()
                    .for_each(|(name, value)| self.member(&path, name, value, old, shape));
            }
            // The id may be unchanged but in an older form, which only `apply` can tell, so `test`
            // it.
            _ if self.is_read_only && shape.content() == Content::Ids && !value.is_null() => {
                PatchOperation::Test(TestOperation { path, value: value.clone() })
            }
            (Value::Null, None) => return,
            (Value::Null, _) if !(in_struct && takes_null(shape)) => {
                PatchOperation::Remove(RemoveOperation { path })
            }
            _ if is_unchanged(false) => return,
            // The client may have sent back masked items. Copying the old list onto itself makes
            // `apply` check that its JSON loses nothing.
            (Value::Array(items), Some(Value::Array(old))) if carries_over(items, old) => {
                let copy = CopyOperation { from: path.clone(), path: path.clone() };
                self.operations.push(PatchOperation::Copy(copy));
                PatchOperation::Add(AddOperation { path, value: value.clone() })
            }
            _ => PatchOperation::Add(AddOperation { path, value: without_nulls(value, shape) }),
        };
        self.operations.push(operation);
    }

    fn member(
        &mut self,
        object: &Pointer,
        name: &str,
        value: &Value,
        old: &Value,
        shape: &JsonShape,
    ) {
        let old = old.get(shape.real_name(name, old));
        let in_struct = matches!(shape.unwrapped(), JsonShape::Struct(_) | JsonShape::Link(_));
        let is_guarded =
            shape.entity().is_some_and(|entity| entity.owners(name).any(Field::is_guarded));
        let is_read_only = self.is_read_only || is_guarded;
        let mut member = Merger { operations: self.operations, is_read_only, ..*self };
        member.value(object.with_trailing_token(name), value, old, shape.at(name), in_struct);
    }
}

fn takes_null(shape: &JsonShape) -> bool {
    shape.is_nullable() || shape.is_json()
}

/// What merging `value` into nothing gives.
fn without_nulls(value: &Value, shape: &JsonShape) -> Value {
    let Some(members) = value.as_object().filter(|_| shape.link().is_none()) else {
        return value.clone();
    };
    let is_value =
        |name| matches!(shape.unwrapped(), JsonShape::Struct(_)) && takes_null(shape.at(name));
    let members = members.iter().filter(|(name, value)| !value.is_null() || is_value(name));
    members.map(|(name, value)| (name, without_nulls(value, shape.at(name)))).collect()
}

/// Whether `items` may be `old` as a client sent it back, with masks and without secrets.
fn carries_over(items: &[Value], old: &[Value]) -> bool {
    let (items, old) = (innermost_items(items), innermost_items(old));
    let has_objects = |items: &[&Value]| items.iter().any(|item| item.is_object());
    has_objects(&items) && has_objects(&old) || !texts(&items).is_disjoint(&texts(&old))
}

/// The items, with each inner list or tuple replaced by its own. An empty one stays, as it could be
/// a mask.
fn innermost_items(items: &[Value]) -> Vec<&Value> {
    let mut found = Vec::new();
    for item in items {
        match item {
            Value::Array(inner) if !inner.is_empty() => found.extend(innermost_items(inner)),
            _ => found.push(item),
        }
    }
    found
}

fn texts(items: &[&Value]) -> BTreeSet<String> {
    // JavaScript sends `0.0` back as `0`.
    let text = |item: &&Value| item.as_f64().map_or_else(|| item.to_string(), |n| n.to_string());
    items.iter().map(text).collect()
}
