//! Reads a second entity, to take the changed fields from.
//!
//! Only the entity's `Deserialize` knows how a field is read, and it wants every field. Those that
//! did not change are thrown away, so each gets whatever stand-in it will take.

use std::borrow::Cow;
use std::string::ToString;
use std::vec::Vec;

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{DeserializeOwned, DeserializeSeed, MapAccess};
use serde_json::Value;

use super::error::Fault;
use super::value::Space;
use crate::entity::Entity;
use crate::fields::scout::blank::Blank;
use crate::fields::{Field, Table};

/// What to read an entity from.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) table: &'a Table,
    /// The entity's JSON before the patch.
    pub(super) before: &'a Value,
    /// Has the members of the `changed` fields, but for those that were removed.
    pub(super) document: &'a Value,
    /// Indices in the table.
    pub(super) changed: &'a [usize],
}

/// A fault, and the changed field that has it, if that is known.
type Failure = (Option<usize>, Fault);

pub(super) fn read<E: Entity + DeserializeOwned>(
    entity: &E,
    source: Source<'_>,
) -> Result<E, Failure> {
    let mut entries = entries(entity, source)?;
    loop {
        let mut members = Members { entries: &entries, next: 0, open: None };
        let error = match E::deserialize(MapAccessDeserializer::new(&mut members)) {
            Ok(read) => return Ok(read),
            Err(error) => error,
        };
        let Some(entry) = members.open.map(|at| &mut entries[at]) else {
            // A member is missing, or a flattened field or the entity's own `try_from` objects.
            // Unless the patch is the cause, serde's message could quote what clients never see.
            let unchanged = Source { changed: &[], ..source };
            return Err(if source.changed.is_empty() {
                let dropped =
                    entries.iter().find(|entry| entry.attempt > 0 && entry.supply.is_none());
                (None, Fault::Unreadable(dropped.and_then(|entry| Some(entry.field?.1.name))))
            } else {
                read(entity, unchanged)
                    .err()
                    .unwrap_or_else(|| (None, Fault::Value(error.to_string())))
            });
        };
        match entry.field {
            Some((index, field)) if source.changed.contains(&index) => {
                // A removed field's reader may take its absence, though not null.
                if source.document.get(field.name).is_some() {
                    return Err((Some(index), Fault::Value(error.to_string())));
                }
                entry.supply = None;
            }
            _ => entry.try_next(entity),
        }
    }
}

enum Supply<'a> {
    Json(Cow<'a, Value>),
    Blank(Blank<serde_json::Error>),
}

struct Entry<'a> {
    name: &'a str,
    /// `None` for a member of a flattened field, or of the type that the entity is written as.
    field: Option<(usize, &'static Field)>,
    written: Option<&'a Value>,
    /// `None` leaves the member out.
    supply: Option<Supply<'a>>,
    attempt: usize,
}

impl Entry<'_> {
    /// Supplies the next stand-in. Real values come first, for a `try_from` that looks at them.
    fn try_next<E: Entity>(&mut self, entity: &E) {
        let written = || self.written.map(Cow::Borrowed).map(Supply::Json);
        self.supply = loop {
            self.attempt += 1;
            let Some((index, field)) = self.field else {
                break written().filter(|_| self.attempt == 1);
            };
            let own = || entity.__json(index).map(Cow::Owned).map(Supply::Json);
            let supply = match (self.attempt, field.custom_writer && !field.custom_reader) {
                (1, true) | (2, false) => own(),
                (1 | 2, _) => written(),
                (attempt, _) => break Blank::attempt(attempt - 3).map(Supply::Blank),
            };
            if supply.is_some() {
                break supply;
            }
        };
    }
}

fn entries<'a, E: Entity>(entity: &E, source: Source<'a>) -> Result<Vec<Entry<'a>>, Failure> {
    let Source { table, before, document, changed } = source;
    let mut entries = Vec::with_capacity(table.fields.len());
    let mut found = 0;
    for (index, field) in table.fields.iter().enumerate() {
        // A member with a skipped field's name belongs to a flattened one.
        let written = before.get(field.name).filter(|_| field.is_member());
        found += usize::from(written.is_some());
        let Some(name) = field.read_name.filter(|_| !field.is_flattened()) else { continue };
        let mut entry =
            Entry { name, field: Some((index, field)), written, supply: None, attempt: 0 };
        if changed.contains(&index) {
            let value = changed_value(table, field, document.get(field.name));
            entry.supply = value.map_err(|fault| (Some(index), fault))?.map(Supply::Json);
        } else if written.is_some() || !field.has_default {
            entry.try_next(entity);
        }
        entries.push(entry);
    }

    let members = before.as_object().filter(|members| members.len() > found).into_iter().flatten();
    for (name, value) in members {
        let is_own = |field: &Field| field.is_member() && field.name == name;
        if !table.fields.iter().any(is_own) {
            let mut entry =
                Entry { name, field: None, written: Some(value), supply: None, attempt: 0 };
            entry.try_next(entity);
            entries.push(entry);
        }
    }
    Ok(entries)
}

fn changed_value<'a>(
    table: &Table,
    field: &Field,
    value: Option<&'a Value>,
) -> Result<Option<Cow<'a, Value>>, Fault> {
    let shape = table.shape(field);
    let is_nullable = shape.is_nullable() || field.own_shape().is_nullable();
    Ok(match value {
        // Left out, it could come back as its default.
        None => is_nullable.then_some(Cow::Owned(Value::Null)),
        Some(Value::Null) if field.key_link(shape).is_some() && !is_nullable => {
            return Err(Fault::Required);
        }
        // `As` writes it, but its own type reads it.
        Some(ids)
            if field.adapted.is_some()
                && !field.custom_reader
                && field.own_shape().leaf().link().is_none() =>
        {
            Some(Cow::Owned(Space::Columns.convert(field, shape, true, ids)?))
        }
        Some(value) => Some(Cow::Borrowed(value)),
    })
}

struct Members<'a> {
    entries: &'a [Entry<'a>],
    next: usize,
    /// The entry that is being read, and so is to blame for an error.
    open: Option<usize>,
}

impl<'de> MapAccess<'de> for Members<'de> {
    type Error = serde_json::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> serde_json::Result<Option<S::Value>> {
        self.open = (self.next..self.entries.len()).find(|&at| self.entries[at].supply.is_some());
        let Some(at) = self.open else { return Ok(None) };
        self.next = at + 1;
        seed.deserialize(StrDeserializer::new(self.entries[at].name)).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> serde_json::Result<S::Value> {
        let entries = self.entries;
        let value = match self.open.and_then(|at| entries[at].supply.as_ref()) {
            Some(Supply::Json(value)) => seed.deserialize(&**value),
            Some(Supply::Blank(blank)) => seed.deserialize(blank.clone()),
            None => seed.deserialize(Value::Null),
        };
        value.inspect(|_| self.open = None)
    }
}
