//! Checks a client's patch against the field table, and restates it with ids as single values.

use std::collections::HashSet;
use std::iter;
use std::vec;
use std::vec::Vec;

use json_patch::jsonptr::Pointer;
use json_patch::{
    AddOperation, CopyOperation, MoveOperation, Patch, PatchOperation, RemoveOperation,
    ReplaceOperation, TestOperation,
};
use serde_json::Value;

use super::error::{Error, Fault};
use super::limits::{self, Excess, MAX_OPERATIONS};
use super::place::{Part, Place};
use super::value::Space;
use crate::table::{Presence, Shape, Table};

pub(super) struct Step {
    /// The index of the client's operation.
    pub(super) origin: usize,
    /// The fields that it changes, by index in the table.
    pub(super) changes: [Option<usize>; 2],
    pub(super) operation: PatchOperation,
}

pub(super) fn plan(table: Table, patch: &Patch, space: Space) -> Result<Vec<Step>, Error> {
    if patch.len() > MAX_OPERATIONS {
        return Err(Fault::Limit(Excess::Operations).in_patch());
    }
    let mut planner = Planner {
        table,
        space,
        origin: 0,
        steps: Vec::with_capacity(patch.len()),
        shifts: vec![0; table.fields.len()],
        repointed: HashSet::new(),
        reached_into: Vec::new(),
    };
    let mut limits = limits::Static::default();
    for (index, operation) in patch.iter().enumerate() {
        planner.origin = index;
        let planned = limits
            .admit(operation)
            .map_err(Fault::from)
            .and_then(|()| planner.operation(operation));
        planned.map_err(|fault| fault.in_operation(index, operation))?;
    }

    // Clients that diff an expanded object edit its members before its id, so this comes last.
    for &(index, reference) in &planner.reached_into {
        if !planner.is_repointed(reference) {
            return Err(Fault::OtherRow.in_operation(index, &patch[index]));
        }
    }
    Ok(planner.steps)
}

/// One reference. In a list, an index means the same item only until the list next shifts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Reference<'a> {
    field: usize,
    shifts: usize,
    indices: &'a Pointer,
}

struct Planner<'a> {
    table: Table,
    space: Space,
    origin: usize,
    steps: Vec<Step>,
    /// For each field, how many items have been inserted into it or removed from it.
    shifts: Vec<usize>,
    repointed: HashSet<Reference<'a>>,
    /// Operations on a referenced row. They are dropped if the reference is repointed.
    reached_into: Vec<(usize, Reference<'a>)>,
}

impl<'a> Planner<'a> {
    fn operation(&mut self, operation: &'a PatchOperation) -> Result<(), Fault> {
        let place = Place::find(self.table, operation.path())?;
        if !matches!(operation, PatchOperation::Test(_)) {
            place.check_writable()?;
        }
        let path = place.pointer(self.space.name(place.field));
        match operation {
            PatchOperation::Copy(copy) => return self.transfer(&copy.from, &place, false),
            PatchOperation::Move(moved) => return self.transfer(&moved.from, &place, true),
            _ if place.part() == Some(Part::OtherRow) => {
                self.reached_into.push((self.origin, self.reference(&place)))
            }
            PatchOperation::Test(test) => {
                let value = match &test.value {
                    Value::Null => Value::Null,
                    value => self.value(&place, value)?,
                };
                self.push([None, None], PatchOperation::Test(TestOperation { path, value }));
            }
            PatchOperation::Add(AddOperation { value, .. }) if !is_item_id(&place) => {
                let value = self.value(&place, value)?;
                self.arrive(&place);
                self.push(
                    [Some(place.index), None],
                    PatchOperation::Add(AddOperation { path, value }),
                );
            }
            PatchOperation::Add(AddOperation { value, .. })
            | PatchOperation::Replace(ReplaceOperation { value, .. }) => {
                self.replace(&place, value)?;
            }
            PatchOperation::Remove(_) if is_item_id(&place) => {
                self.replace(&place, &Value::Null)?
            }
            PatchOperation::Remove(_) if is_omitted_when_empty(&place) => {
                self.replace(&place, &Value::Array(Vec::new()))?
            }
            PatchOperation::Remove(_) => {
                self.leave(&place)?;
                self.push(
                    [Some(place.index), None],
                    PatchOperation::Remove(RemoveOperation { path }),
                );
            }
        }
        Ok(())
    }

    fn replace(&mut self, place: &Place<'a>, value: &Value) -> Result<(), Fault> {
        let (path, value) =
            (place.pointer(self.space.name(place.field)), self.value(place, value)?);
        self.repoint(place);
        self.push(
            [Some(place.index), None],
            PatchOperation::Replace(ReplaceOperation { path, value }),
        );
        Ok(())
    }

    fn transfer(&mut self, from: &'a Pointer, to: &Place<'a>, moves: bool) -> Result<(), Fault> {
        let source = Place::find(self.table, from).map_err(Fault::of_from)?;
        match (source.slot, to.slot) {
            (Some(slot), _) if slot.part == Part::OtherRow => return Err(Fault::OtherRow.of_from()),
            (_, Some(slot)) if slot.part == Part::OtherRow => return Err(Fault::OtherRow),
            (Some(a), Some(b)) if are_alike(a.shape, b.shape) => {}
            (None, None) => {}
            _ => return Err(Fault::Mismatch),
        }

        let (from, path) =
            (source.pointer(self.space.name(source.field)), to.pointer(self.space.name(to.field)));
        let changes = [Some(to.index), moves.then_some(source.index)];
        if !moves {
            self.push(changes, PatchOperation::Copy(CopyOperation { from, path }));
        } else if is_item_id(&source) {
            // The item would stay in its list without an id.
            return Err(Fault::Required.of_from());
        } else {
            source.check_writable().and_then(|()| self.leave(&source)).map_err(Fault::of_from)?;
            self.push(changes, PatchOperation::Move(MoveOperation { from, path }));
        }

        if is_item_id(to) {
            // Both operations insert, so the item whose id was meant has moved up by one.
            self.repoint(to);
            self.push(
                changes,
                PatchOperation::Remove(RemoveOperation {
                    path: to.next_item(self.space.name(to.field))?,
                }),
            );
        } else {
            self.arrive(to);
        }
        Ok(())
    }

    fn value(&self, place: &Place<'_>, value: &Value) -> Result<Value, Fault> {
        place.slot.map_or_else(|| Ok(value.clone()), |slot| self.space.ids(slot, value))
    }

    fn arrive(&mut self, place: &Place<'a>) {
        self.shifts[place.index] += usize::from(place.is_item());
        self.repoint(place);
    }

    fn leave(&mut self, place: &Place<'a>) -> Result<(), Fault> {
        if !place.is_item() && place.slot.is_some_and(|slot| !slot.shape.is_nullable()) {
            return Err(Fault::Required);
        }
        self.repoint(place);
        self.shifts[place.index] += usize::from(place.is_item());
        Ok(())
    }

    fn repoint(&mut self, place: &Place<'a>) {
        if place.slot.is_some() {
            self.repointed.insert(self.reference(place));
        }
    }

    fn reference(&self, place: &Place<'a>) -> Reference<'a> {
        Reference { field: place.index, shifts: self.shifts[place.index], indices: place.within }
    }

    fn is_repointed(&self, reference: Reference<'a>) -> bool {
        let mut itself_and_lists =
            iter::successors(Some(reference.indices), |indices| indices.parent());
        itself_and_lists.any(|indices| self.repointed.contains(&Reference { indices, ..reference }))
    }

    fn push(&mut self, changes: [Option<usize>; 2], operation: PatchOperation) {
        self.steps.push(Step { origin: self.origin, changes, operation });
    }
}

/// Whether both have ids of the same entities in the same places.
fn are_alike(a: &Shape, b: &Shape) -> bool {
    let ids = |table: Table| (table.codec.current.name, table.codec.current.format);
    match (a.core(), b.core()) {
        (Shape::Link(a), Shape::Link(b)) => ids((a.target)()) == ids((b.target)()),
        (Shape::List(a, _), Shape::List(b, _)) => are_alike(a, b),
        _ => false,
    }
}

/// `/Companies/0/Id`, which stands for the item itself but never inserts or closes a gap.
fn is_item_id(place: &Place<'_>) -> bool {
    place.is_item() && place.part() == Some(Part::IdMember)
}

/// A list of ids that clients see as absent when it is empty.
fn is_omitted_when_empty(place: &Place<'_>) -> bool {
    let required_list =
        place.slot.is_some_and(|slot| slot.shape.item().is_some() && !slot.shape.is_nullable());
    required_list && !place.is_item() && place.field.presence == Presence::Sometimes
}
