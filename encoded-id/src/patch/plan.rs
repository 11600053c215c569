//! Checks a client's patch against the field table, and restates it with ids as single values.

use std::collections::HashSet;
use std::iter;
use std::vec;
use std::vec::Vec;

use json_patch::jsonptr::{Pointer, PointerBuf};
use json_patch::{
    AddOperation, CopyOperation, MoveOperation, Patch, PatchOperation, RemoveOperation,
    ReplaceOperation, TestOperation,
};
use serde_json::Value;

use super::error::{Error, Fault};
use super::limits::{self, Excess, MAX_OPERATIONS};
use super::place::{Parent, Part, Place};
use super::transfer;
use super::value::Space;
use crate::table::{Content, Presence, Shape, Table};

pub(super) struct Plan {
    pub(super) steps: Vec<Step>,
    /// One for each field of the table.
    pub(super) uses: Vec<Use>,
}

pub(super) struct Step {
    /// The index of the client's operation.
    pub(super) origin: usize,
    pub(super) operation: PatchOperation,
}

/// What a patch does with one field. Operations are given by index.
#[derive(Clone, Default)]
pub(super) struct Use {
    pub(super) is_named: bool,
    /// The last operation that changes it.
    pub(super) changed_by: Option<usize>,
    /// The first that carries over some of its old value, which must then survive as JSON.
    pub(super) kept_by: Option<usize>,
    /// The first that may count the items of a list that has no shape.
    pub(super) counted_by: Option<usize>,
    /// Whether its old value is gone by now.
    is_replaced: bool,
    /// How many items have been inserted into it or removed from it.
    shifts: usize,
}

pub(super) fn plan(table: Table, patch: &Patch, space: Space) -> Result<Plan, Error> {
    if patch.len() > MAX_OPERATIONS {
        return Err(Fault::Limit(Excess::Operations).in_patch());
    }
    let mut planner = Planner {
        table,
        space,
        origin: 0,
        steps: Vec::with_capacity(patch.len()),
        uses: vec![Use::default(); table.fields.len()],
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
    Ok(Plan { steps: planner.steps, uses: planner.uses })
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
    uses: Vec<Use>,
    repointed: HashSet<Reference<'a>>,
    /// Operations on a referenced row. They are dropped if the reference is repointed.
    reached_into: Vec<(usize, Reference<'a>)>,
}

impl<'a> Planner<'a> {
    fn place(&mut self, path: &'a Pointer) -> Result<Place<'a>, Fault> {
        let place = Place::find(&self.table, path)?;
        let used = &mut self.uses[place.index];
        used.is_named = true;
        used.counted_by = used.counted_by.or(place.counts_blindly.then_some(self.origin));
        self.space.admit(&self.table, &place).map(|()| place)
    }

    fn operation(&mut self, operation: &'a PatchOperation) -> Result<(), Fault> {
        let place = self.place(operation.path())?;
        if !matches!(operation, PatchOperation::Test(_)) {
            place.check_writable()?;
            if !matches!(operation, PatchOperation::Copy(_) | PatchOperation::Move(_)) {
                self.change(&place);
            }
        }
        let path = place.pointer(self.space.name(place.field));
        match operation {
            PatchOperation::Copy(copy) => return self.transfer(&copy.from, &place, false),
            PatchOperation::Move(moved) => return self.transfer(&moved.from, &place, true),
            _ if matches!(place.part, Part::OtherRow(_)) => {
                self.reached_into.push((self.origin, self.reference(&place)))
            }
            PatchOperation::Test(test) => {
                place.check_settled()?;
                let value = match &test.value {
                    Value::Null => Value::Null,
                    value => self.space.value(&place, value)?,
                };
                self.push(PatchOperation::Test(TestOperation { path, value }));
            }
            PatchOperation::Add(AddOperation { value, .. }) if !is_item_id(&place) => {
                let value = self.space.value(&place, value)?;
                self.arrive(&place);
                self.push(PatchOperation::Add(AddOperation { path, value }));
            }
            PatchOperation::Add(AddOperation { value, .. })
            | PatchOperation::Replace(ReplaceOperation { value, .. }) => {
                self.replace(&place, path, value)?;
            }
            PatchOperation::Remove(_) if is_item_id(&place) => {
                self.replace(&place, path, &Value::Null)?
            }
            PatchOperation::Remove(_) if is_omitted_when_empty(&place) => {
                self.replace(&place, path, &Value::Array(Vec::new()))?
            }
            PatchOperation::Remove(_) => {
                self.leave(&place)?;
                self.push(PatchOperation::Remove(RemoveOperation { path }));
            }
        }
        Ok(())
    }

    fn replace(&mut self, place: &Place<'a>, path: PointerBuf, value: &Value) -> Result<(), Fault> {
        place.check_settled()?;
        let value = self.space.value(place, value)?;
        self.repoint(place);
        // The field exists even when serde leaves it out.
        let may_be_absent = self.space == Space::Wire
            && place.parent == Parent::Entity
            && place.field.presence == Presence::Sometimes;
        self.push(if may_be_absent {
            PatchOperation::Add(AddOperation { path, value })
        } else {
            PatchOperation::Replace(ReplaceOperation { path, value })
        });
        Ok(())
    }

    fn transfer(&mut self, from: &'a Pointer, to: &Place<'a>, moves: bool) -> Result<(), Fault> {
        let source = self.place(from).map_err(Fault::of_from)?;
        source.check_settled().map_err(Fault::of_from)?;
        transfer::check(self.space, &source, to)?;
        // A copy of a mask is what the client asked for, unless it stands for ids or lands on them.
        if moves || source.index == to.index || source.shape.content() == Content::Ids {
            self.keep(&source);
        }

        let [from, path] = [&source, to].map(|place| place.pointer(self.space.name(place.field)));
        if !moves {
            self.push(PatchOperation::Copy(CopyOperation { from, path }));
        } else if is_item_id(&source) {
            // The item would stay in its list without an id.
            return Err(Fault::Required.of_from());
        } else if from == path && (source.part, to.part) == (Part::Whole, Part::IdMember) {
            return Err(Fault::IntoItself);
        } else {
            source.check_writable().and_then(|()| self.leave(&source)).map_err(Fault::of_from)?;
            self.change(&source);
            self.push(PatchOperation::Move(MoveOperation { from, path }));
        }

        self.change(to);
        if is_item_id(to) {
            // Both operations insert, so the item whose id was meant has moved up by one.
            self.repoint(to);
            let path = to.next_item(self.space.name(to.field))?;
            self.push(PatchOperation::Remove(RemoveOperation { path }));
        } else {
            self.arrive(to);
        }
        Ok(())
    }

    fn change(&mut self, place: &Place<'a>) {
        match (place.part, place.parent) {
            (Part::OtherRow(_), _) => return,
            (_, Parent::Entity) => self.uses[place.index].is_replaced = true,
            _ => self.keep(place),
        }
        self.uses[place.index].changed_by = Some(self.origin);
    }

    fn keep(&mut self, place: &Place<'a>) {
        let used = &mut self.uses[place.index];
        if !(used.is_replaced || place.field.read_only) {
            used.kept_by.get_or_insert(self.origin);
        }
    }

    fn arrive(&mut self, place: &Place<'a>) {
        self.uses[place.index].shifts += usize::from(place.is_item());
        self.repoint(place);
    }

    fn leave(&mut self, place: &Place<'a>) -> Result<(), Fault> {
        place.check_settled()?;
        let is_member = matches!(place.parent, Parent::Entity | Parent::Struct { .. });
        if is_member && place.is_ids() && !place.shape.is_nullable() {
            return Err(Fault::Required);
        }
        self.repoint(place);
        self.uses[place.index].shifts += usize::from(place.is_item());
        Ok(())
    }

    fn repoint(&mut self, place: &Place<'a>) {
        if !matches!(place.shape, Shape::Scalar(_) | Shape::Json) {
            self.repointed.insert(self.reference(place));
        }
    }

    fn reference(&self, place: &Place<'a>) -> Reference<'a> {
        Reference {
            field: place.index,
            shifts: self.uses[place.index].shifts,
            indices: place.within,
        }
    }

    fn is_repointed(&self, reference: Reference<'a>) -> bool {
        let mut itself_and_lists =
            iter::successors(Some(reference.indices), |indices| indices.parent());
        itself_and_lists.any(|indices| self.repointed.contains(&Reference { indices, ..reference }))
    }

    fn push(&mut self, operation: PatchOperation) {
        self.steps.push(Step { origin: self.origin, operation });
    }
}

/// `/Companies/0/Id`, which stands for the item itself but never inserts or closes a gap.
fn is_item_id(place: &Place<'_>) -> bool {
    place.is_item() && place.part == Part::IdMember
}

/// A list of ids that clients see as absent when it is empty.
fn is_omitted_when_empty(place: &Place<'_>) -> bool {
    let is_required_list = place.shape.item().is_some() && !place.shape.is_nullable();
    place.parent == Parent::Entity
        && place.field.presence == Presence::Sometimes
        && is_required_list
        && place.is_ids()
}
