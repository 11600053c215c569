//! Checks that the changed fields hold what the patch said, or their type's own form of it.
//!
//! Where the JSON alone cannot show that, a field is read once more: with a member given twice, or
//! with what the row itself wrote in one place.

use std::collections::BTreeSet;
use std::string::ToString;

use json_patch::PatchOperation;
use json_patch::jsonptr::{Pointer, PointerBuf};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::compare::{Change, Difference, differences, is_alike, is_blank, without_indices};
use super::error::Fault;
use super::limits::Budget;
use super::read::{Failure, Source, try_values};
use super::step::Step;
use super::value::collapse;
use super::written::{is_empty, is_optional, write};
use crate::entity::Entity;
use crate::fields::Shape;
use crate::fields::ordered::Ordered;
use crate::fields::snapshot::{NAMES, Snapshot, View};

pub(super) struct Verifier<'a, E> {
    /// It has the values that were read from `source`.
    pub(super) entity: &'a mut E,
    pub(super) source: Source<'a>,
    /// The patched document, with nothing added.
    pub(super) said: &'a Value,
    pub(super) steps: &'a [Step<'a>],
    pub(super) budget: &'a mut Budget,
}

/// The places that operations name, without their indices.
#[derive(Default)]
struct Named {
    removed: BTreeSet<PointerBuf>,
    written: BTreeSet<PointerBuf>,
}

/// What came of reading a field once more.
struct Reading {
    /// What is shown at the path in question.
    shown: Option<Value>,
    is_same: Option<bool>,
}

impl<E: Entity + Serialize + DeserializeOwned> Verifier<'_, E> {
    /// `same` says of each changed field whether it equals its old value.
    pub(super) fn verify(mut self, same: &[Option<bool>]) -> Result<(), Failure> {
        let shown = show(self.entity, self.source, View::Plain).map_err(|fault| (None, fault))?;
        self.source.changed.iter().zip(same).try_for_each(|(&index, &is_same)| {
            self.field(index, &shown, is_same).map_err(|fault| (Some(index), fault))
        })
    }

    fn field(&mut self, index: usize, row: &Snapshot, is_same: Option<bool>) -> Result<(), Fault> {
        let Source { table, before, .. } = self.source;
        let field = &table.fields[index];
        let (said, shown) = (self.said.get(field.name), row.json.get(field.name));
        let before = before.get(field.name);
        if shown.is_none() && before.is_none() && !is_optional(table, field) {
            // A `Serialize` that the table knows nothing of keeps it from clients.
            return Err(Fault::UnknownField);
        }
        let Some(said) = said else {
            return if shown.is_none_or(is_empty) { Ok(()) } else { Err(Fault::NotRemoved) };
        };
        if Some(said) == shown {
            return Ok(());
        }

        // The field's own type shows what was read, unless a writer could be making ids of keys.
        // It is not if it shows two values alike.
        let (shape, path) = (table.shape(field), PointerBuf::from_tokens([field.name]));
        let may_write_ids = (field.adapted.is_some()
            || matches!(shape, Shape::Unseen | Shape::Ids))
            && !(shown == before && is_same == Some(false));
        let is_better = if field.custom_writer {
            !(field.custom_reader || may_write_ids)
        } else {
            shown.is_none()
        };
        let mut own = is_better.then(|| self.entity.__json(index)).flatten();
        own.iter_mut().for_each(|own| collapse(own, shape));
        let Some(shown) = own.as_ref().or(shown) else {
            let is_excused = is_optional(table, field) || is_blank(said);
            return if is_excused { Ok(()) } else { Err(not_kept(&path, Change::Lost)) };
        };

        let named = named(self.steps, &path);
        for difference in differences(said, shown, shape, path) {
            let overflows = row.met.non_finite && difference.change == Change::Altered;
            if overflows || !self.excuses(index, &difference, &named)? {
                return Err(not_kept(&difference.path, difference.change));
            }
        }
        Ok(())
    }

    fn excuses(
        &mut self,
        index: usize,
        found: &Difference<'_>,
        named: &Named,
    ) -> Result<bool, Fault> {
        let &Difference { change, ref path, said, shown, is_member } = found;
        let (table, place) = (self.source.table, without_indices(path));
        let field = &table.fields[index];
        let mut around = std::iter::successors(Some(&*place), |place| place.parent());
        Ok(match change {
            // A member that was left out of a value takes its default, as in any other request.
            Change::Gained => is_empty(shown) || !named.removed.contains(&place),
            // What is never written is not for a path to name.
            Change::Lost
                if named.written.contains(&place)
                    && !is_blank(said)
                    && !self.is_listed(path)? =>
            {
                false
            }
            Change::Lost => is_member.map_or_else(|| self.is_read(index, path), Ok)?,
            _ if !around.any(|place| named.written.contains(place)) => false,
            // A blank is a mask if reading it gives another value, and otherwise the value is gone.
            Change::Altered => {
                (is_blank(shown) || shown.as_f64() == Some(0.0))
                    && self
                        .read_with(index, path, shown)?
                        .is_none_or(|read| read.is_same == Some(false))
            }
            _ if is_alike(said, shown) => true,
            // The entity's `from` may have dropped it. Then the old value ends up the same way.
            _ if table.container.from
                && let Ok(old) = path.resolve(self.source.before)
                && self
                    .read_with(index, path, old)?
                    .is_some_and(|read| read.shown.as_ref() == Some(shown)) =>
            {
                false
            }
            // What reads a key and writes its id cannot read that id back.
            _ if (change == Change::Converted || field.custom_writer && !field.custom_reader)
                && shown.as_str().is_some_and(could_be_id) =>
            {
                let read = self.read_with(index, path, shown)?;
                let is_text = change == Change::Normalised && !field.is_key_typed();
                read.map_or(is_text, |read| read.shown.as_ref() == Some(shown))
            }
            _ => true,
        })
    }

    /// Whether the member's object has it, or left it out only for its value.
    fn is_listed(&self, path: &Pointer) -> Result<bool, Fault> {
        let row = show(self.entity, self.source, View::Annotated)?.json;
        let is_listed = path.split_back().is_some_and(|(object, name)| {
            let names = object.resolve(&row).ok().and_then(|object| object.get(NAMES)?.as_array());
            names.is_none_or(|names| names.contains(&name.decoded().into()))
        });
        Ok(is_listed || path.resolve(self.source.before).is_ok())
    }

    /// Whether anything reads the member, as one does under an alias or when it is not written.
    fn is_read(&mut self, index: usize, path: &Pointer) -> Result<bool, Fault> {
        let value = self.source.document.value;
        let document = Ordered { value, twice: path.resolve(value).ok() };
        Ok(self.read_again(index, path, document)?.is_none_or(|read| read.is_same == Some(false)))
    }

    fn read_with(
        &mut self,
        index: usize,
        path: &Pointer,
        value: &Value,
    ) -> Result<Option<Reading>, Fault> {
        let mut document = self.source.document.value.clone();
        *path.resolve_mut(&mut document).map_err(|_| Fault::NoSuchPath)? = value.clone();
        self.read_again(index, path, Ordered { value: &document, twice: None })
    }

    /// `None` if the field does not take what `document` has for it.
    fn read_again(
        &mut self,
        index: usize,
        path: &Pointer,
        document: Ordered<'_>,
    ) -> Result<Option<Reading>, Fault> {
        self.budget.charge_reading()?;
        let (source, mut reading) = (Source { document, ..self.source }, None);
        let at = source.changed.partition_point(|&changed| changed < index);
        let read = try_values(self.entity, source, &mut |entity, same| {
            let row = show(entity, source, View::Plain).ok();
            let shown = row.and_then(|row| path.resolve(&row.json).ok().cloned());
            reading = Some(Reading { shown, is_same: same[at] });
            false
        });
        Ok(read.ok().and(reading))
    }
}

/// The entity's JSON, with the references in its changed fields as bare ids.
fn show<E: Serialize>(entity: &E, source: Source<'_>, view: View) -> Result<Snapshot, Fault> {
    let mut shown = write(entity, view)?;
    for field in source.changed.iter().map(|&index| &source.table.fields[index]) {
        if let Some(value) = shown.json.get_mut(field.name) {
            collapse(value, source.table.shape(field));
        }
    }
    Ok(shown)
}

fn named(steps: &[Step<'_>], field: &Pointer) -> Named {
    let mut named = Named::default();
    let place = |path: &Pointer| path.starts_with(field).then(|| without_indices(path));
    for operation in steps.iter().filter_map(|step| step.action.operation()) {
        match operation {
            PatchOperation::Test(_) => {}
            PatchOperation::Remove(remove) => named.removed.extend(place(&remove.path)),
            PatchOperation::Move(moved) => {
                named.removed.extend(place(&moved.from));
                named.written.extend(place(&moved.path));
            }
            _ => named.written.extend(place(operation.path())),
        }
    }
    named
}

/// Masks have characters that ids do not.
fn could_be_id(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_alphanumeric() || "-_=+/:.".contains(c))
}

fn not_kept(path: &Pointer, change: Change) -> Fault {
    Fault::NotKept { path: path.to_string(), lost: change == Change::Lost }
}
