//! Checks that the changed fields hold what the patch asked for, or their type's normalised version
//! of it.
//!
//! A value is *requested* if it is in the patched JSON, and *shown* if the entity writes it
//! afterwards.
//!
//! Where the JSON alone cannot show that, a field is read once more: with a member given twice, or
//! with what the row itself wrote in one place.

use std::collections::BTreeSet;
use std::format;
use std::iter;

use json_patch::jsonptr::{Pointer, PointerBuf, Token};
use json_patch::{MoveOperation, PatchOperation};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::compare::{Difference, difference, is_alike, is_blank, pairs, without_indices};
use super::error::{ErrorKind, PatchFault, Result};
use super::limits::Budget;
use super::read::{EntitySource, try_values};
use super::step::Plan;
use super::value::collapse;
use super::written::{is_empty, write};
use crate::entity::Entity;
use crate::fields::snapshot::{NAMES, Snapshot, View};
use crate::fields::{JsonShape, Presence};

/// `entity` has the values that were read from `source`, and `same` says of each whether it equals
/// the old one. `requested` is the patched document.
pub(super) fn verify<E: Entity + Serialize + DeserializeOwned>(
    entity: &mut E,
    source: EntitySource<'_>,
    requested: &Value,
    same: &[Option<bool>],
    plan: &Plan<'_>,
    budget: &mut Budget,
) -> Result<()> {
    let (row, field_table) = (show(entity, source, View::Plain)?, source.field_table);
    for (at, change) in source.changes.iter().enumerate() {
        let field = &field_table.fields[change.index];
        let [requested, shown, before] =
            [requested, &row.json, source.before].map(|json| json.get(field.name));
        let is_optional = field.presence == Presence::Sometimes && !field_table.may_hide(field);
        let requested = match (requested, shown.or(before)) {
            // The entity's `Serialize` hides the field from clients, though the field table does
            // not say so.
            (_, None) if !is_optional => return Err(PatchFault::UNKNOWN_FIELD.at(change.origin)),
            (None, _) if shown.is_none_or(is_empty) => continue,
            // A writer may show `None` as `""` or as 0.
            (None, _) if entity.__json(change.index).is_some_and(|own| is_empty(&own.json)) => {
                continue;
            }
            (None, _) => return Err(PatchFault::NOT_REMOVED.at(change.origin)),
            (Some(requested), _) if Some(requested) == shown => continue,
            (Some(requested), _) => requested,
        };
        // A `serialize_with` may mask the value, so the JSON of the field's own type is the better
        // check, unless the writer could be turning keys into ids. A writer that shows two values
        // alike is a mask, as no two keys have one id.
        let shape = field_table.shape(field);
        let is_mask = shown == before && same[at] == Some(false);
        let is_plain =
            field.adapted.is_none() && !matches!(shape, JsonShape::Unseen | JsonShape::Ids);
        let prefers_own_json = field.has_writer_only() && (is_mask || is_plain)
            || field.writer.is_none() && shown.is_none();
        let mut own =
            prefers_own_json.then(|| entity.__json(change.index)).flatten().map(|own| own.json);
        own.iter_mut().for_each(|own| collapse(own, shape));
        let Some(shown) = own.as_ref().or(shown).or((!is_optional).then_some(&Value::Null)) else {
            continue;
        };

        let path = PointerBuf::from_tokens([field.name]);
        let (named, seen) = (NamedPlaces::under(&path, plan), BTreeSet::new());
        let mut check = FieldCheck { entity, source, budget, at, row: &row, path, named, seen };
        check.values(requested, shown, shape).map_err(|fault| fault.at(change.origin))?;
    }
    Ok(())
}

/// The places that operations name, without their indices.
#[derive(Default)]
struct NamedPlaces {
    removed: BTreeSet<PointerBuf>,
    written: BTreeSet<PointerBuf>,
    /// The lists and objects that hold those places. A type may write a list of one item as the
    /// item alone.
    parents: BTreeSet<PointerBuf>,
}

impl NamedPlaces {
    fn under(field: &Pointer, plan: &Plan<'_>) -> Self {
        let mut named = Self::default();
        let place = |path: &Pointer| path.starts_with(field).then(|| without_indices(path));
        for edit in plan.edits() {
            named.parents.extend(edit.path().parent().and_then(place));
            match edit {
                PatchOperation::Remove(_) => named.removed.extend(place(edit.path())),
                _ => named.written.extend(place(edit.path())),
            }
            if let PatchOperation::Move(MoveOperation { from, .. }) = edit {
                named.removed.extend(place(from));
            }
        }
        named
    }
}

/// The check of one field.
struct FieldCheck<'a, E> {
    entity: &'a mut E,
    source: EntitySource<'a>,
    budget: &'a mut Budget,
    /// Which of the source's changes this is.
    at: usize,
    row: &'a Snapshot,
    path: PointerBuf,
    named: NamedPlaces,
    /// The differences checked so far, by path without indices. One item of a list stands for all.
    seen: BTreeSet<(Difference, PointerBuf)>,
}

/// The result of reading a field again: the JSON at the path, and whether the field is `==` to what
/// it was.
type ReadBack = (Value, Option<bool>);

impl<E: Entity + Serialize + DeserializeOwned> FieldCheck<'_, E> {
    fn values(&mut self, requested: &Value, shown: &Value, shape: &JsonShape) -> Result<()> {
        match (requested, shown) {
            _ if requested == shown => Ok(()),
            (Value::Object(requested), Value::Object(shown)) => {
                // A map with as many entries as were requested has only respelled its keys.
                let is_whole = matches!(shape.unwrapped(), JsonShape::Map { .. })
                    && requested.len() == shown.len();
                let gained = shown.keys().filter(|name| !requested.contains_key(*name));
                requested.keys().chain(gained).try_for_each(|name| {
                    self.inside(name.as_str().into(), |this| {
                        match (requested.get(name), shown.get(name)) {
                            (Some(requested), Some(shown)) => {
                                this.values(requested, shown, shape.at(name))
                            }
                            _ if is_whole => Ok(()),
                            (Some(requested), _) => {
                                this.check_difference(Difference::Lost, [requested; 2], shape)
                            }
                            (_, shown) => this.check_difference(
                                Difference::Gained,
                                [shown.unwrap_or(&Value::Null); 2],
                                shape,
                            ),
                        }
                    })
                })
            }
            (Value::Array(items), Value::Array(shown_items)) => match pairs(items, shown_items) {
                Some(pairs) => pairs.into_iter().try_for_each(|(at, shown)| {
                    self.inside(at.into(), |this| {
                        this.values(&items[at], shown, shape.at_index(at))
                    })
                }),
                None => self.check_difference(Difference::Altered, [requested, shown], shape),
            },
            _ => difference(requested, shown, shape)
                .map_or(Ok(()), |found| self.check_difference(found, [requested, shown], shape)),
        }
    }

    fn inside(
        &mut self,
        token: Token<'_>,
        check: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.path.push_back(token);
        check(self).inspect(|()| drop(self.path.pop_back()))
    }

    /// Fails unless the difference is one that a type may make. For a member that is lost or
    /// gained, `shape` is that of its object.
    fn check_difference(
        &mut self,
        found: Difference,
        [requested, shown]: [&Value; 2],
        shape: &JsonShape,
    ) -> Result<()> {
        let place = without_indices(&self.path);
        let mut around = iter::successors(Some(&*place), |place| place.parent());
        let is_named = self.named.written.contains(&place);
        let is_targeted = around.any(|place| self.named.written.contains(place))
            || self.named.parents.contains(&place)
                && (requested.is_array() || requested.is_object());
        let is_kept = match found {
            _ if !self.seen.insert((found, place.clone())) => true,
            // A member that was left out of a value takes its default, as in any other request.
            Difference::Gained => is_empty(shown) || !self.named.removed.contains(&place),
            // A path may not name a member that is never written.
            Difference::Lost if is_named && !is_blank(requested) && !self.is_listed()? => false,
            Difference::Lost => self.is_read(requested, shape)?,
            _ if !is_targeted => false,
            // A blank may be a mask, or the value may be gone. It is a mask if reading the blank
            // fails or gives another value.
            Difference::Altered => {
                let is_blank = is_blank(shown) || shown.as_f64() == Some(0.0);
                (is_blank && !self.row.encountered.non_finite)
                    && self.read_with(shown)?.is_none_or(|(_, is_same)| is_same == Some(false))
            }
            _ => is_alike(requested, shown) || self.is_normalised(found, shown)?,
        };
        if is_kept {
            return Ok(());
        }
        let fault =
            if found == Difference::Lost { "has no member" } else { "would keep another value" };
        let message = format!("the field's type {fault} at \"{}\"", self.path);
        Err(PatchFault::new(ErrorKind::InvalidValue, message))
    }

    fn is_normalised(&mut self, found: Difference, shown: &Value) -> Result<bool> {
        let EntitySource { field_table, before, changes, .. } = self.source;
        // The entity's `from` may have ignored the value. If so, reading the old value gives the
        // same result.
        if let (true, Ok(old)) = (field_table.container.from, self.path.resolve(before))
            && self.read_with(old)?.is_some_and(|(again, _)| again == *shown)
        {
            return Ok(false);
        }
        // A type that reads a key and writes its id would let clients set keys. Such a type cannot
        // read its own output back, so try that if the output could be an id. A mask such as `****`
        // could not.
        let field = &field_table.fields[changes[self.at].index];
        let is_key = found == Difference::Converted;
        let is_in_id = |c: char| c.is_ascii_alphanumeric() || "-_=+/:.".contains(c);
        if (is_key || field.has_writer_only())
            && shown.as_str().is_some_and(|text| text.chars().all(is_in_id))
        {
            return Ok(self.read_with(shown)?.map_or(!is_key, |(again, _)| again == *shown));
        }
        Ok(true)
    }

    /// Whether the object writes the member at all, counting one that `skip_serializing_if` left
    /// out.
    fn is_listed(&self) -> Result<bool> {
        let row = show(self.entity, self.source, View::Annotated)?.json;
        let Some((object, name)) = self.path.split_back() else { return Ok(false) };
        let names = object.resolve(&row).ok().and_then(|object| object[NAMES].as_array());
        let is_listed = names.is_none_or(|names| names.contains(&name.decoded().into()));
        Ok(is_listed || self.path.resolve(self.source.before).is_ok())
    }

    /// Whether an object of this `shape` reads a member that it does not show, such as an alias.
    fn is_read(&mut self, requested: &Value, shape: &JsonShape) -> Result<bool> {
        let is_last = |name| self.path.back().is_some_and(|last| last.decoded() == name);
        Ok(match shape.unwrapped() {
            JsonShape::Struct(all) | JsonShape::Enum(all) => {
                all.iter().any(|member| is_last(member.name))
            }
            JsonShape::Map { .. } => is_blank(requested),
            _ => {
                let twice = self.path.resolve(self.source.document).ok();
                let read = self.read_again(EntitySource { twice, ..self.source })?;
                read.is_none_or(|(_, is_same)| is_same == Some(false))
            }
        })
    }

    fn read_with(&mut self, value: &Value) -> Result<Option<ReadBack>> {
        let mut document = self.source.document.clone();
        *self.path.resolve_mut(&mut document).or(Err(PatchFault::NO_SUCH_PATH))? = value.clone();
        self.read_again(EntitySource { document: &document, ..self.source })
    }

    /// `None` if the field does not take what `source` has for it.
    fn read_again(&mut self, source: EntitySource<'_>) -> Result<Option<ReadBack>> {
        self.budget.deduct_reread()?;
        let mut read_back = None;
        let read = try_values(self.entity, source, &mut |entity, same| {
            let row = show(entity, source, View::Plain)?.json;
            read_back = Some((self.path.resolve(&row).cloned().unwrap_or_default(), same[self.at]));
            Ok(false)
        });
        Ok(read.ok().and(read_back))
    }
}

/// The entity's JSON, with the references in its changed fields as bare ids.
fn show<E: Serialize>(entity: &E, source: EntitySource<'_>, view: View) -> Result<Snapshot> {
    let mut shown = write(entity, view)?;
    for field in source.changes.iter().map(|change| &source.field_table.fields[change.index]) {
        if let Some(value) = shown.json.get_mut(field.name) {
            collapse(value, source.field_table.shape(field));
        }
    }
    Ok(shown)
}
