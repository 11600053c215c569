//! Reads the changed fields from JSON, and puts them in the entity for as long as a check takes.
//!
//! Only the entity's `Deserialize` knows a field's `with` and its own `try_from`, so a second
//! entity is read. That wants every field. Those that did not change get what the row has, and are
//! thrown away.

use std::borrow::Cow;
use std::string::ToString;
use std::vec::Vec;

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{DeserializeOwned, DeserializeSeed, MapAccess};
use serde_json::Value;

use super::error::Fault;
use super::value::Space;
use crate::entity::Entity;
use crate::fields::ordered::Ordered;
use crate::fields::tracer::placeholder;
use crate::fields::{Field, Shape, Table};

/// What to read an entity from.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) table: &'a Table,
    /// The entity's JSON before the patch.
    pub(super) before: &'a Value,
    /// Has the members of the `changed` fields, but for those that were removed.
    pub(super) document: Ordered<'a>,
    /// Indices in the table.
    pub(super) changed: &'a [usize],
}

/// A fault, and the changed field that has it, if that is known.
pub(super) type Failure = (Option<usize>, Fault);

/// Sees the entity with the new values, and for each whether it `==` the old one, if its type can
/// tell. The old values come back unless this returns true.
type Keep<'a, E> = &'a mut dyn FnMut(&mut E, &[Option<bool>]) -> bool;

pub(super) fn try_values<E: Entity + DeserializeOwned>(
    entity: &mut E,
    source: Source<'_>,
    keep: Keep<'_, E>,
) -> Result<(), Failure> {
    let is_own_reader = |&index: &usize| {
        let field = &source.table.fields[index];
        !field.custom_reader || field.adapted.is_some()
    };
    let mut other = match read(entity, source) {
        // Some other field cannot be read back. A derived `Deserialize` reads each field alone.
        Err((_, Fault::Unreadable(Some(_))))
            if source.changed.iter().all(is_own_reader) && source.table.is_derived() =>
        {
            return one_by_one(entity, source, &mut Vec::new(), keep).map(drop);
        }
        read => read?,
    };
    let same: Vec<_> = source.changed.iter().map(|&index| entity.__same(&other, index)).collect();
    source.changed.iter().for_each(|&index| entity.__swap(&mut other, index));
    if !keep(entity, &same) {
        source.changed.iter().for_each(|&index| entity.__swap(&mut other, index));
    }
    Ok(())
}

/// Reads the next changed field by its own type. Returns whether the values were kept.
fn one_by_one<E: Entity>(
    entity: &mut E,
    source: Source<'_>,
    same: &mut Vec<Option<bool>>,
    keep: Keep<'_, E>,
) -> Result<bool, Failure> {
    let Some(&index) = source.changed.get(same.len()) else { return Ok(keep(entity, same)) };
    let field = &source.table.fields[index];
    let value = changed_value(source, field, false).map_err(|fault| (Some(index), fault))?;
    let value = match (value, field.own_shape().core()) {
        (Some(value), _) => value,
        (None, Shape::List(..)) if field.has_default => Cow::Owned(Value::Array(Vec::new())),
        (None, Shape::Map { .. }) if field.has_default => Cow::Owned(serde_json::json!({})),
        (None, _) => return Err((Some(index), Fault::NotRemoved)),
    };
    let mut rest = Err((None, Fault::Unreadable(Some(field.name))));
    let json = Ordered { value: &value, ..source.document };
    let read = entity.__try_value(index, json, &mut |entity, is_same| {
        same.push(is_same);
        rest = one_by_one(entity, source, same, keep);
        matches!(rest, Ok(true))
    });
    read.transpose().map_err(|error| (Some(index), Fault::Value(error.to_string())))?;
    rest
}

fn read<E: Entity + DeserializeOwned>(entity: &E, source: Source<'_>) -> Result<E, Failure> {
    let mut entries = entries(entity, source)?;
    loop {
        let mut members = Members { entries: &entries, source, next: 0, open: None };
        let error = match E::deserialize(MapAccessDeserializer::new(&mut members)) {
            Ok(read) => return Ok(read),
            Err(error) => Fault::Value(error.to_string()),
        };
        let Some(entry) = members.open.map(|at| &mut entries[at]) else {
            // A member is missing, or a flattened field or the entity's own `try_from` objects.
            // Unless the patch is the cause, serde's message could quote what clients never see.
            if source.changed.is_empty() {
                let dropped = entries.iter().filter(|entry| entry.supply.is_none());
                let mut fields = dropped.filter_map(|entry| Some(entry.field?.1));
                let field = fields.find(|field| !field.has_default);
                return Err((None, Fault::Unreadable(field.map(|field| field.name))));
            }
            return read(entity, Source { changed: &[], ..source }).and(Err((None, error)));
        };
        match entry.field {
            Some((index, field)) if source.changed.contains(&index) => {
                // A removed field's reader may take its absence, though not null.
                if source.document.value.get(field.name).is_some() {
                    return Err((Some(index), error));
                }
                entry.supply = None;
            }
            _ => entry.try_next(entity, source.table),
        }
    }
}

enum Supply<'a> {
    Changed(Cow<'a, Value>),
    Unchanged(Cow<'a, Value>),
    Placeholder,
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
    /// Supplies the next thing that an unchanged field might take.
    fn try_next<E: Entity>(&mut self, entity: &E, table: &Table) {
        self.supply = None;
        while self.supply.is_none() && self.attempt < 3 {
            self.attempt += 1;
            let Some((index, field)) = self.field else { return };
            self.supply = match (self.attempt, field.custom_writer && !field.custom_reader) {
                (1, true) | (2, false) => {
                    entity.__json(index).map(Cow::Owned).map(Supply::Unchanged)
                }
                (1 | 2, _) => self.written.map(Cow::Borrowed).map(Supply::Unchanged),
                _ => (!field.has_default && table.is_derived()).then_some(Supply::Placeholder),
            };
        }
    }
}

fn entries<'a, E: Entity>(entity: &E, source: Source<'a>) -> Result<Vec<Entry<'a>>, Failure> {
    let Source { table, before, changed, .. } = source;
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
            let value = changed_value(source, field, field.custom_reader);
            entry.supply = value.map_err(|fault| (Some(index), fault))?.map(Supply::Changed);
        } else if written.is_some() || !field.has_default {
            entry.try_next(entity, table);
        }
        entries.push(entry);
    }

    let members = before.as_object().filter(|members| members.len() > found).into_iter().flatten();
    for (name, value) in members {
        if !table.fields.iter().any(|field| field.is_member() && field.name == name) {
            let supply = Some(Supply::Unchanged(Cow::Borrowed(value)));
            entries.push(Entry { name, field: None, written: None, supply, attempt: 0 });
        }
    }
    Ok(entries)
}

/// What to give a changed field's reader, which is its `with` or else its own type.
fn changed_value<'a>(
    Source { table, document, .. }: Source<'a>,
    field: &Field,
    is_custom: bool,
) -> Result<Option<Cow<'a, Value>>, Fault> {
    let (shape, own) = (table.shape(field), field.own_shape());
    let is_nullable = shape.is_nullable() || own.is_nullable();
    Ok(match document.value.get(field.name) {
        // Left out, it could come back as its default.
        None => {
            let takes_null = is_nullable
                || matches!(own, Shape::Json)
                || is_custom && table.read_as(field).is_nullable();
            takes_null.then_some(Cow::Owned(Value::Null))
        }
        Some(Value::Null) if field.key_link(shape).is_some() && !is_nullable => {
            return Err(Fault::Required);
        }
        // `As` writes it, but its own type reads it.
        Some(ids) if field.adapted.is_some() && !is_custom && own.leaf().link().is_none() => {
            Some(Cow::Owned(Space::Columns.convert(shape, ids)?))
        }
        Some(value) => Some(Cow::Borrowed(value)),
    })
}

struct Members<'a> {
    entries: &'a [Entry<'a>],
    source: Source<'a>,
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
            Some(Supply::Changed(value)) => {
                seed.deserialize(Ordered { value, ..self.source.document })
            }
            Some(Supply::Unchanged(value)) => seed.deserialize(&**value),
            Some(Supply::Placeholder) | None => placeholder(seed),
        };
        value.inspect(|_| self.open = None)
    }
}
