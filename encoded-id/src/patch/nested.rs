//! Entities that a row holds by value. One that keeps its id keeps its `read_only` fields.

use std::collections::{BTreeMap, BTreeSet};
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use json_patch::PatchOperation;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::error::{PatchFault, Result};
use super::hidden::is_hidden;
use super::limits::value_of;
use super::place::PatchPlace;
use super::read::{Change, EntitySource};
use super::round_trip;
use super::same::sorted_text;
use crate::entity::Entity;
use crate::fields::{Field, FieldTable, JsonShape};

/// The entities with `read_only` fields in some JSON, by their type's name and their id.
#[derive(Default)]
struct Nested(BTreeMap<(&'static str, String), Copies>);

/// A row may hold one entity in several places.
#[derive(Default)]
struct Copies {
    /// The `read_only` members of each copy, as text.
    read_only: BTreeSet<String>,
    /// Whether JSON may not show all of those fields.
    may_hide: bool,
    /// Whether one is masked, skipped or secret, so that only `==` can tell that it survived.
    needs_eq: bool,
}

impl Nested {
    /// Finds those in the members of `row`, and `row` itself.
    fn in_row(field_table: FieldTable, row: &Value) -> Self {
        let mut found = Self::default();
        found.collect_entity(field_table, row);
        found
    }

    fn in_value(shape: &JsonShape, value: &Value) -> Self {
        let mut found = Self::default();
        found.collect(shape, value);
        found
    }

    fn collect(&mut self, shape: &JsonShape, value: &Value) {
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
    fn collect_entity(&mut self, field_table: FieldTable, value: &Value) {
        self.insert(field_table, value);
        for field in field_table.fields.iter().filter(|field| !field.primary) {
            let member = if field.is_flattened() { value } else { &value[field.name] };
            self.collect(field_table.shape(field), member);
        }
    }

    fn insert(&mut self, field_table: FieldTable, value: &Value) {
        if read_only_fields(field_table).next().is_none() {
            return;
        }
        let members = value.as_object().into_iter().flatten().filter_map(|(name, member)| {
            let field = field_table.owners(name).find(|field| field.read_only && !field.primary)?;
            Some((name, sorted_text(member, field_table.shape(field).has_random_order())))
        });
        let key = ((field_table.type_name)(), value[field_table.id_member.name()].to_string());
        let copies = self.0.entry(key).or_default();
        copies.read_only.insert(format!("{:?}", members.collect::<BTreeMap<_, _>>()));
        copies.needs_eq = read_only_fields(field_table)
            .any(|field| field.has_writer_only() || is_hidden(field_table, field));
        copies.may_hide =
            read_only_fields(field_table).any(|field| !field_table.shows_as_stored(field));
    }
}

/// The entities that a row held before a patch, and the changed fields that may hold some now.
pub(super) struct Before {
    entities: Nested,
    /// Each with whether its old value survives a trip through JSON, where that matters.
    changes: Vec<(Change, bool)>,
}

impl Before {
    /// `None` if the changes cannot touch a nested entity. `entity` is not patched yet.
    pub(super) fn new<E: Entity + Serialize + DeserializeOwned>(
        entity: &mut E,
        source: EntitySource<'_>,
    ) -> Option<Self> {
        let holds_guarded = |change: &&Change| {
            may_hold_guarded(source.field_table.shape(&source.field_table.fields[change.index]))
        };
        let mut changes = source.changes.iter().filter(holds_guarded).peekable();
        changes.peek()?;
        let entities = Nested::in_row(*source.field_table, source.before);
        let may_hide = entities.0.values().any(|copies| copies.may_hide);
        let changes =
            changes.map(|&change| (change, may_hide && is_lossless(entity, source, change)));
        Some(Self { entities, changes: changes.collect() })
    }

    /// Checks the patched `entity`, whose JSON is `after`.
    ///
    /// Equal JSON shows that two values are equal only if it holds all of them. So where a
    /// `read_only` field may hide something, the old and new values must survive a trip through
    /// JSON.
    pub(super) fn check<E: Entity + Serialize + DeserializeOwned>(
        &self,
        entity: &mut E,
        source: EntitySource<'_>,
        after: &Value,
    ) -> Result<()> {
        for &(change, was_lossless) in &self.changes {
            let field = &source.field_table.fields[change.index];
            let now = Nested::in_value(source.field_table.shape(field), &after[field.name]);
            let mut kept =
                now.0.iter().filter_map(|(key, new)| Some((self.entities.0.get(key)?, new)));
            if kept.clone().any(|(old, new)| !new.read_only.is_subset(&old.read_only)) {
                return Err(PatchFault::NESTED_READ_ONLY.at(change.origin));
            }
            let patched = EntitySource { before: after, ..source };
            let needs_eq = kept.clone().any(|(old, _)| old.needs_eq);
            if needs_eq && entity.__same(entity, change.index).is_none()
                || kept.any(|(old, _)| old.may_hide)
                    && !(was_lossless && is_lossless(entity, patched, change))
            {
                return Err(PatchFault::NESTED_UNSHOWN.at(change.origin));
            }
        }
        Ok(())
    }
}

/// Whether a field of `entity`, whose JSON is that of `source`, survives a trip through it.
fn is_lossless<E: Entity + Serialize + DeserializeOwned>(
    entity: &mut E,
    source: EntitySource<'_>,
    change: Change,
) -> bool {
    let (document, changes) = (source.before, &[change]);
    round_trip::check(entity, EntitySource { document, changes, is_annotated: false, ..source })
        .is_ok()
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
            .is_some_and(|value| !Nested::in_value(place.shape, value).0.is_empty());
        if self.inserts && self.removes { Err(PatchFault::NESTED_UNCHECKED) } else { Ok(()) }
    }
}

fn read_only_fields(field_table: FieldTable) -> impl Iterator<Item = &'static Field> {
    field_table.fields.iter().filter(|field| field.read_only && !field.primary)
}

/// Whether a value of this shape may hold an entity that has `read_only` fields.
fn may_hold_guarded(shape: &JsonShape) -> bool {
    shape.holds_entity(|entity| read_only_fields(entity).next().is_some())
        // The members of a struct with a `flatten` field are known only by name.
        || shape.any_part(|part| matches!(part, JsonShape::Opaque(_)) && part.has_members())
}
