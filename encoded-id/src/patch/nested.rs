//! Entities that a row holds by value. One that keeps its id keeps its `read_only` fields.

use std::collections::BTreeMap;
use std::slice;
use std::string::{String, ToString};
use std::vec::Vec;

use json_patch::PatchOperation;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::error::{PatchFault, Result};
use super::limits::value_of;
use super::place::PatchPlace;
use super::read::{Change, EntitySource};
use super::round_trip;
use super::same::is_same;
use crate::entity::Entity;
use crate::fields::{Field, FieldTable, JsonShape, Presence};

/// The entities with `read_only` fields in some JSON, by their type's name and their id.
#[derive(Default)]
pub(super) struct Nested<'a>(BTreeMap<(&'static str, String), (FieldTable, Vec<&'a Value>)>);

impl<'a> Nested<'a> {
    /// Finds those in the members of `row`, and `row` itself.
    pub(super) fn in_row(field_table: FieldTable, row: &'a Value) -> Self {
        let mut found = Self::default();
        found.collect_entity(field_table, row);
        found
    }

    fn in_value(shape: &JsonShape, value: &'a Value) -> Self {
        let mut found = Self::default();
        found.collect(shape, value);
        found
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn collect(&mut self, shape: &JsonShape, value: &'a Value) {
        match shape.entity() {
            _ if value.is_null() => {}
            Some(field_table) if shape.link().is_some() => self.collect_entity(field_table, value),
            field_table => {
                field_table.into_iter().for_each(|field_table| self.insert(field_table, value));
                shape.children(value).for_each(|(shape, value)| self.collect(shape, value));
            }
        }
    }

    /// For an entity whose shape does not list its members.
    fn collect_entity(&mut self, field_table: FieldTable, value: &'a Value) {
        self.insert(field_table, value);
        for field in field_table.fields.iter().filter(|field| !field.primary) {
            let member = if field.is_flattened() { value } else { &value[field.name] };
            self.collect(field_table.shape(field), member);
        }
    }

    fn insert(&mut self, field_table: FieldTable, value: &'a Value) {
        if has_read_only_field(field_table) {
            let key = ((field_table.type_name)(), value[field_table.id_member.name()].to_string());
            self.0.entry(key).or_insert((field_table, Vec::new())).1.push(value);
        }
    }

    /// Checks the changed fields of `row`, which is the JSON of the patched entity, against these.
    pub(super) fn check_shown(
        &self,
        field_table: &FieldTable,
        changes: &[Change],
        row: &Value,
    ) -> Result<()> {
        let is_wrong = |change: &&Change| {
            let field = &field_table.fields[change.index];
            Nested::in_value(field_table.shape(field), &row[field.name]).changes(self, |_, _| true)
        };
        changes
            .iter()
            .find(is_wrong)
            .map_or(Ok(()), |change| Err(PatchFault::NESTED_READ_ONLY.at(change.origin)))
    }

    /// Checks the `read_only` fields that the entity's JSON may not show in full. The old value must
    /// survive a trip through JSON, and the patch must have left that JSON as it was.
    pub(super) fn check_hidden<E: Entity + Serialize + DeserializeOwned>(
        &self,
        entity: &mut E,
        source: EntitySource<'_>,
        patched: &Value,
    ) -> Result<()> {
        for change in source.changes {
            let field = &source.field_table.fields[change.index];
            let new = Nested::in_value(source.field_table.shape(field), &patched[field.name]);
            let unpatched = EntitySource { changes: slice::from_ref(change), ..source };
            if new.keeps_hidden_field(self)
                && (new.changes(self, |field_table, field| !field_table.shows_as_stored(field))
                    || round_trip::check(entity, unpatched).is_err())
            {
                return Err(PatchFault::NESTED_READ_ONLY.at(change.origin));
            }
        }
        Ok(())
    }

    /// Whether one of these was there `before`, with another value in a `read_only` field that
    /// `matters`.
    fn changes(&self, before: &Nested<'_>, matters: impl Fn(FieldTable, &Field) -> bool) -> bool {
        self.kept_from(before).any(|(field_table, old, new)| {
            let is_guarded = |name: &&String| {
                field_table.owners(name).any(|field| field.read_only && matters(field_table, field))
            };
            let is_kept = |old: &Value, new: &Value| {
                let objects = [old, new].into_iter().filter_map(Value::as_object);
                let mut names = objects.flat_map(|object| object.keys()).filter(is_guarded);
                names.all(|name| {
                    let mut shapes = field_table.owners(name).map(|field| field_table.shape(field));
                    let any_order = shapes.any(JsonShape::has_random_order);
                    is_same(&new[name], &old[name], &JsonShape::Json, any_order)
                })
            };
            new.iter().any(|new| !old.iter().any(|old| is_kept(old, new)))
        })
    }

    /// Whether one of these was there `before`, and has a `read_only` field that JSON may not show.
    fn keeps_hidden_field(&self, before: &Nested<'_>) -> bool {
        self.kept_from(before).any(|(field_table, ..)| {
            field_table
                .fields
                .iter()
                .any(|field| field.read_only && !field_table.shows_as_stored(field))
        })
    }

    fn kept_from<'b>(
        &'b self,
        before: &'b Nested<'_>,
    ) -> impl Iterator<Item = (FieldTable, &'b [&'b Value], &'b [&'b Value])> {
        self.0.iter().filter_map(|(key, (field_table, new))| {
            Some((*field_table, &before.0.get(key)?.1[..], &new[..]))
        })
    }
}

/// `rewrite` has no row to compare with. So it lets a patch insert such entities into a list only
/// if the patch takes none out, as it could be putting one back.
#[derive(Default)]
pub(super) struct Swaps {
    inserts: bool,
    removes: bool,
}

impl Swaps {
    pub(super) fn check(
        &mut self,
        operation: &PatchOperation,
        place: &PatchPlace<'_>,
    ) -> Result<()> {
        if matches!(operation, PatchOperation::Test(_)) || !may_hold_guarded(place.shape) {
            return Ok(());
        }
        let is_inserted = place.is_item()
            && !matches!(operation, PatchOperation::Remove(_) | PatchOperation::Replace(_));
        self.removes |= !is_inserted;
        self.inserts |= value_of(operation)
            .is_some_and(|value| !Nested::in_value(place.shape, value).is_empty());
        if self.inserts && self.removes { Err(PatchFault::NESTED_UNCHECKED) } else { Ok(()) }
    }
}

/// Whether clients may not learn the field's stored value, and may not be seeing it already.
pub(super) fn is_hidden(field_table: FieldTable, field: &Field) -> bool {
    (field.no_filter || field.presence == Presence::Never) && !field_table.shows_as_stored(field)
}

/// Whether a value of this shape holds an entity with a field that [`is_hidden`].
pub(super) fn holds_hidden(shape: &JsonShape) -> bool {
    shape.any_part(|part| {
        let JsonShape::Nested(target, _) = part else { return false };
        target().fields.iter().any(|field| field.read_name.is_some() && is_hidden(target(), field))
    })
}

fn has_read_only_field(field_table: FieldTable) -> bool {
    field_table.fields.iter().any(|field| field.read_only && !field.primary)
}

/// Whether a value of this shape may hold an entity that has `read_only` fields.
pub(super) fn may_hold_guarded(shape: &JsonShape) -> bool {
    // The members of a struct with a `flatten` field are known only by name.
    shape.any_part(|part| match part {
        JsonShape::Nested(target, _) => has_read_only_field(target()),
        _ => matches!(part, JsonShape::Opaque(_)) && part.has_members(),
    })
}
