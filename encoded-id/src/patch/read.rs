//! Reads the changed fields from JSON and swaps them into the entity, where a check keeps or undoes
//! them.
//!
//! Only the entity's `Deserialize` knows a field's `with` and the entity's `try_from`, so a second,
//! temporary entity is read. It needs every field, so the unchanged ones are given the row's
//! values, and are then thrown away.

use std::borrow::Cow;
use std::format;
use std::vec::Vec;

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{DeserializeOwned, DeserializeSeed, MapAccess};
use serde_json::{Value, json};

use super::error::{ErrorKind, PatchFault, Result};
use super::value::DocumentKind;
use crate::entity::Entity;
use crate::fields::ordered::Ordered;
use crate::fields::tracer::placeholder;
use crate::fields::{Field, FieldTable, JsonShape};

/// What to read an entity from.
#[derive(Clone, Copy)]
pub(super) struct EntitySource<'a> {
    pub(super) field_table: &'a FieldTable,
    /// The entity's JSON before the patch.
    pub(super) before: &'a Value,
    /// Has the members of the changed fields, but for those that were removed.
    pub(super) document: &'a Value,
    pub(super) is_annotated: bool,
    /// See [`Ordered::twice`].
    pub(super) twice: Option<&'a Value>,
    pub(super) changes: &'a [Change],
}

/// A changed field's index, and the index of the operation that an error in it is reported against.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub(super) index: usize,
    pub(super) origin: usize,
}

/// Decides whether the entity keeps its new values. It gets the entity with those values, and for
/// each whether it `==` the old one, if its type has `PartialEq`. The old values are restored
/// unless it returns true.
type KeepChanges<'a, E> = &'a mut dyn FnMut(&mut E, &[Option<bool>]) -> Result<bool>;

pub(super) fn try_values<E: Entity + DeserializeOwned>(
    entity: &mut E,
    source: EntitySource<'_>,
    keep: KeepChanges<'_, E>,
) -> Result<()> {
    let indices = || source.changes.iter().map(|change| change.index);
    let has_with = |field: &Field| field.custom_reader && field.adapted.is_none();
    if source.changes.is_empty() {
        return Ok(());
    }
    let mut other = match read(entity, source) {
        // An unchanged field cannot be read back. But a derived `Deserialize` reads each field
        // independently, so the changed fields can be read without it.
        Err(fault @ PatchFault { kind: ErrorKind::Internal, .. })
            if fault != PatchFault::UNREADABLE
                && !indices().any(|index| has_with(&source.field_table.fields[index]))
                && source.field_table.is_derived() =>
        {
            return read_each_field(entity, source, &mut Vec::new(), keep).map(drop);
        }
        read => read?,
    };
    let same: Vec<_> = indices().map(|index| entity.__same(&other, index)).collect();
    indices().for_each(|index| entity.__swap(&mut other, index));
    let kept = keep(entity, &same);
    if kept != Ok(true) {
        indices().for_each(|index| entity.__swap(&mut other, index));
    }
    kept.map(drop)
}

/// Reads the remaining changed fields one at a time, each by its own type. Returns whether the
/// values were kept.
fn read_each_field<E: Entity>(
    entity: &mut E,
    source: EntitySource<'_>,
    same: &mut Vec<Option<bool>>,
    keep: KeepChanges<'_, E>,
) -> Result<bool> {
    let Some(&change) = source.changes.get(same.len()) else { return keep(entity, same) };
    let value =
        changed_value(source, change, false)?.ok_or(PatchFault::NOT_REMOVED.at(change.origin))?;
    let (json, mut rest) =
        (Ordered { value: &value, twice: source.twice }, Err(PatchFault::UNREADABLE));
    let read = entity.__try_value(change.index, json, &mut |entity, is_same| {
        same.push(is_same);
        rest = read_each_field(entity, source, same, keep);
        rest == Ok(true)
    });
    read.transpose()
        .map_err(|error| PatchFault::new(ErrorKind::InvalidValue, error).at(change.origin))?;
    rest
}

fn read<E: Entity + DeserializeOwned>(entity: &E, source: EntitySource<'_>) -> Result<E> {
    let mut entries = entries(entity, source)?;
    let name = |change: &Change| source.field_table.fields[change.index].name;
    let is_removed = |change: &Change| source.document.get(name(change)).is_none();
    loop {
        let mut members =
            EntityMembers { entries: &entries, twice: source.twice, next: 0, current: None };
        let fault = match E::deserialize(MapAccessDeserializer::new(&mut members)) {
            Ok(read) => return Ok(read),
            Err(error) => PatchFault::new(ErrorKind::InvalidValue, error),
        };
        let Some(entry) = members.current.map(|at| &mut entries[at]) else {
            // No single member failed: one is missing, or a flattened field or the entity's
            // `try_from` refused. Serde's message could quote hidden data, so it is passed on only
            // if the unpatched entity reads, which shows that the patch is the cause.
            let changes = source.changes.iter();
            if let Some(last) = changes.max_by_key(|change| (is_removed(change), change.origin)) {
                return read(entity, EntitySource { changes: &[], ..source })
                    .and(Err(fault.at(last.origin)));
            }
            let dropped =
                entries.iter().find(|entry| entry.value_source.is_none() && entry.is_required);
            let name = dropped.ok_or(PatchFault::UNREADABLE)?.name;
            let advice = format!("`{name}` cannot be read back, so it needs `#[serde(default)]`");
            return Err(PatchFault::new(ErrorKind::Internal, advice));
        };
        match source.changes.iter().find(|change| Some(change.index) == entry.index) {
            // A removed field's reader may take its absence, though not null.
            Some(change) if is_removed(change) => entry.value_source = None,
            Some(change) => return Err(fault.at(change.origin)),
            None => entry.try_next(entity, source),
        }
    }
}

enum ValueSource<'a> {
    Ordered(Cow<'a, Value>),
    Json(Cow<'a, Value>),
    Placeholder,
}

struct MemberEntry<'a> {
    name: &'a str,
    /// `None` for a member of a flattened field, or of the type that the entity is written as.
    index: Option<usize>,
    is_required: bool,
    /// `None` leaves the member out.
    value_source: Option<ValueSource<'a>>,
    attempt: usize,
}

impl<'a> MemberEntry<'a> {
    /// Picks the next value to try for an unchanged field: the row's JSON and the field's own JSON,
    /// in the likelier order, and then a placeholder.
    fn try_next<E: Entity>(
        &mut self,
        entity: &E,
        EntitySource { field_table, before, .. }: EntitySource<'a>,
    ) {
        self.value_source = None;
        while let (None, ..3, Some(index)) = (&self.value_source, self.attempt, self.index) {
            let field = &field_table.fields[index];
            let own = || entity.__json(index).map(|own| Cow::Owned(own.json));
            let written =
                || before.get(field.name).filter(|_| field.is_member()).map(Cow::Borrowed);
            self.value_source = match (self.attempt, field.has_writer_only()) {
                (0, true) | (1, false) => own().map(ValueSource::Json),
                (0 | 1, _) => written().map(ValueSource::Json),
                _ => (self.is_required && field_table.is_derived())
                    .then_some(ValueSource::Placeholder),
            };
            self.attempt += 1;
        }
    }
}

fn entries<'a, E: Entity>(entity: &E, source: EntitySource<'a>) -> Result<Vec<MemberEntry<'a>>> {
    let (fields, mut entries) =
        (source.field_table.fields, Vec::with_capacity(source.field_table.fields.len()));
    for (index, field) in fields.iter().enumerate() {
        let Some(name) = field.read_name.filter(|_| !field.is_flattened()) else { continue };
        let is_required = !field.has_default;
        let mut entry =
            MemberEntry { name, index: Some(index), is_required, value_source: None, attempt: 0 };
        if let Some(&change) = source.changes.iter().find(|change| change.index == index) {
            let is_ordered = source.is_annotated || source.twice.is_some();
            let value_source = if is_ordered { ValueSource::Ordered } else { ValueSource::Json };
            entry.value_source =
                changed_value(source, change, field.custom_reader)?.map(value_source);
        } else if is_required || field.is_member() && source.before.get(field.name).is_some() {
            entry.try_next(entity, source);
        }
        entries.push(entry);
    }
    // A member with a skipped field's name belongs to a flattened one.
    for (name, value) in source.before.as_object().into_iter().flatten() {
        if !fields.iter().any(|field| field.is_member() && field.name == name) {
            let value_source = Some(ValueSource::Json(Cow::Borrowed(value)));
            entries.push(MemberEntry {
                name,
                index: None,
                is_required: false,
                value_source,
                attempt: 0,
            });
        }
    }
    Ok(entries)
}

/// The JSON to read a changed field from, or `None` to leave the member out. `is_custom` says that
/// the field's `with` will read it, and not the field's own type.
fn changed_value(
    source: EntitySource<'_>,
    change: Change,
    is_custom: bool,
) -> Result<Option<Cow<'_, Value>>> {
    let field = &source.field_table.fields[change.index];
    let (shape, own) = (source.field_table.shape(field), field.own_shape());
    let is_nullable = shape.is_nullable() || own.is_nullable() || own.is_json();
    Ok(Some(Cow::Owned(match (source.document.get(field.name), own.unwrapped()) {
        // A removed member that is left out could come back as its default, so give null.
        (None, _)
            if is_nullable || is_custom && source.field_table.read_as(field).is_nullable() =>
        {
            Value::Null
        }
        (None, JsonShape::List(..)) if field.has_default => json!([]),
        (None, JsonShape::Map { .. }) if field.has_default => json!({}),
        (None, _) => return Ok(None),
        (Some(Value::Null), _) if field.key_link(shape).is_some() && !is_nullable => {
            return Err(PatchFault::REQUIRED.at(change.origin));
        }
        // `As` wrote ids, but the field's own type will read them, so turn them back into keys.
        (Some(ids), _) if field.adapted.is_some() && !is_custom && own.leaf().link().is_none() => {
            DocumentKind::Columns.convert(shape, ids).map_err(|fault| fault.at(change.origin))?
        }
        (Some(value), _) => return Ok(Some(Cow::Borrowed(value))),
    })))
}

struct EntityMembers<'a> {
    entries: &'a [MemberEntry<'a>],
    twice: Option<&'a Value>,
    next: usize,
    /// The entry that is being read, which is the cause of any error.
    current: Option<usize>,
}

type JsonResult<T> = serde_json::Result<T>;

impl<'de> MapAccess<'de> for EntityMembers<'de> {
    type Error = serde_json::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> JsonResult<Option<S::Value>> {
        self.current =
            (self.next..self.entries.len()).find(|&at| self.entries[at].value_source.is_some());
        let Some(at) = self.current else { return Ok(None) };
        self.next = at + 1;
        seed.deserialize(StrDeserializer::new(self.entries[at].name)).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> JsonResult<S::Value> {
        let entries = self.entries;
        let value = match self.current.and_then(|at| entries[at].value_source.as_ref()) {
            Some(ValueSource::Ordered(value)) => {
                seed.deserialize(Ordered { value, twice: self.twice })
            }
            Some(ValueSource::Json(value)) => seed.deserialize(&**value),
            Some(ValueSource::Placeholder) | None => placeholder(seed),
        };
        value.inspect(|_| self.current = None)
    }
}
