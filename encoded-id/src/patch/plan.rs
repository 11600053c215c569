//! Checks a client's patch against the field table, and restates it with ids as single values.

use std::vec;
use std::vec::Vec;

use json_patch::jsonptr::{Pointer, PointerBuf};
use json_patch::{
    AddOperation, CopyOperation, MoveOperation, Patch, PatchOperation, RemoveOperation,
    ReplaceOperation, TestOperation,
};
use serde_json::Value;

use super::entries::EntryName;
use super::error::{ErrorKind, PatchFault, Result};
use super::hidden::holds_hidden;
use super::limits;
use super::nested::Swaps;
use super::place::{Parent, Part, PatchPlace};
use super::references::{Reference, References, RowOperation, WriteKind};
use super::step::{Action, FieldUse, PatchStep, Plan};
use super::transfer;
use super::value::DocumentKind;
use crate::fields::{Content, FieldTable, JsonShape, Presence, assumptions};

pub(super) fn plan<'a>(
    field_table: FieldTable,
    row: &Value,
    patch: &'a Patch,
    document_kind: DocumentKind,
) -> Result<Plan<'a>> {
    assumptions::check()?;
    let steps = Vec::with_capacity(patch.len());
    let uses = vec![FieldUse::default(); field_table.fields.len()];
    let references = References::default();
    let swaps = Swaps::default();
    let mut planner =
        Planner { field_table, row, document_kind, origin: 0, steps, uses, references, swaps };
    let mut limits = limits::StaticLimits::default();
    for (index, operation) in patch.iter().enumerate() {
        planner.origin = index;
        let planned = limits.admit(operation).and_then(|()| planner.operation(operation));
        planned.map_err(|fault| fault.at(index))?;
    }

    // A client that diffs an expanded object may edit its members before its id, so such edits can
    // be checked only once every operation is planned.
    let Planner { steps, uses, references, .. } = planner;
    let dropped =
        references.droppable_edits().map_err(|origin| PatchFault::OTHER_ROW.at(origin))?;
    Ok(Plan { steps, uses, dropped })
}

struct Planner<'a, 'r> {
    field_table: FieldTable,
    row: &'r Value,
    document_kind: DocumentKind,
    origin: usize,
    steps: Vec<PatchStep<'a>>,
    uses: Vec<FieldUse>,
    references: References<'a>,
    swaps: Swaps,
}

impl<'a> Planner<'a, '_> {
    fn place(&mut self, path: &'a Pointer) -> Result<PatchPlace<'a>> {
        let found = PatchPlace::find(&self.field_table, self.row, path);
        let mut place = found.map_err(|fault| match (self.document_kind, fault.kind) {
            // `rewrite` has one error for a map's name that is no id, in a path or in a value.
            (DocumentKind::Columns, ErrorKind::InvalidId) => PatchFault::NESTED_ID,
            _ => fault,
        })?;
        let used = &mut self.uses[place.index];
        used.is_named = true;
        used.indexed_by = used.indexed_by.or(place.indexes_unknown_shape.then_some(self.origin));
        self.document_kind.admit(&self.field_table, &place)?;
        if self.document_kind.has_nested_keys(place.field) {
            place.name_entries_by_key(self.field_table.shape(place.field))?;
        }
        let link = place.shape.link().filter(|_| place.in_key_column);
        let is_tuple = link.is_some_and(|link| (link.target)().codec.keys.parts.is_tuple());
        // The error for a primary key is more to the point, and comes later.
        if is_tuple && self.document_kind == DocumentKind::Columns && !place.field.primary {
            return Err(PatchFault::TUPLE);
        }
        Ok(place)
    }

    fn operation(&mut self, operation: &'a PatchOperation) -> Result<()> {
        let place = self.place(operation.path())?;
        let is_edit = !matches!(operation, PatchOperation::Test(_));
        if is_edit {
            place.check_writable()?;
        }
        let is_in_place = matches!(operation, PatchOperation::Test(_) | PatchOperation::Replace(_));
        if self.document_kind == DocumentKind::Columns {
            if !is_in_place {
                place.check_shift()?;
            }
            self.swaps.check(operation, &place)?;
            if !is_edit && (place.is_hidden || holds_hidden(place.shape)) {
                return Err(PatchFault::HIDDEN);
            }
        }
        let mut path = place.pointer(self.document_kind.name(place.field));
        // Inside a larger value, a column holds a reference as the object that clients see.
        if let (DocumentKind::Columns, Part::IdMember, Some(link)) =
            (self.document_kind, place.part, place.shape.link().filter(|_| !place.in_key_column))
            && limits::value_of(operation).is_some_and(|id| !id.is_null())
        {
            path.push_back((link.target)().id_member.name());
        }
        let planned = match (operation, place.part) {
            (PatchOperation::Copy(copy), _) => return self.transfer(&copy.from, &place, false),
            (PatchOperation::Move(moved), _) => return self.transfer(&moved.from, &place, true),
            (_, Part::OtherRow(link, inside)) => {
                let (origin, reference) = (self.origin, self.reference(&place));
                self.references.push_row_operation(RowOperation { origin, reference, is_edit });
                self.push(Action::InRow { reference, link, path, inside });
                return Ok(());
            }
            (PatchOperation::Test(TestOperation { value, .. }), _) => {
                place.check_position()?;
                let value = if value.is_null() { Value::Null } else { self.value(&place, value)? };
                self.push(Action::Run(PatchOperation::Test(TestOperation { path, value }), None));
                return Ok(());
            }
            (PatchOperation::Add(AddOperation { value, .. }), _) if !is_item_id(&place) => {
                PatchOperation::Add(AddOperation { path, value: self.value(&place, value)? })
            }
            (
                PatchOperation::Add(AddOperation { value, .. })
                | PatchOperation::Replace(ReplaceOperation { value, .. }),
                _,
            ) => self.replacement(&place, path, value)?,
            _ if is_item_id(&place) => self.replacement(&place, path, &Value::Null)?,
            _ if is_omitted_when_empty(&place) => self.replacement(&place, path, &NO_ITEMS)?,
            _ => {
                check_removable(&place)?;
                PatchOperation::Remove(RemoveOperation { path })
            }
        };
        self.write(&place, planned);
        Ok(())
    }

    fn replacement(
        &mut self,
        place: &PatchPlace<'a>,
        path: PointerBuf,
        value: &'a Value,
    ) -> Result<PatchOperation> {
        place.check_position()?;
        let value = self.value(place, value)?;
        // The field exists even when serde leaves it out.
        let may_be_absent = self.document_kind == DocumentKind::Wire
            && place.parent == Parent::Entity
            && place.field.presence == Presence::Sometimes;
        Ok(if may_be_absent {
            PatchOperation::Add(AddOperation { path, value })
        } else {
            PatchOperation::Replace(ReplaceOperation { path, value })
        })
    }

    fn transfer(&mut self, from: &'a Pointer, to: &PatchPlace<'a>, moves: bool) -> Result<()> {
        let source = self.place(from).map_err(PatchFault::in_from)?;
        source.check_position().map_err(PatchFault::in_from)?;
        if self.document_kind == DocumentKind::Columns && source.is_hidden {
            return Err(PatchFault::HIDDEN.in_from());
        }
        if moves && self.document_kind == DocumentKind::Columns {
            source.check_shift().map_err(PatchFault::in_from)?;
        }
        transfer::check(self.document_kind, &source, to)?;
        // The source must survive a trip through JSON if it is moved, holds ids, or is copied
        // within its own field. Otherwise a copy of a masked value is just what the client asked
        // for.
        if moves || source.index == to.index || source.shape.content() == Content::Ids {
            self.keep(&source);
        }

        let [from, path] =
            [&source, to].map(|place| place.pointer(self.document_kind.name(place.field)));
        if let (JsonShape::Opaque(source), Content::Plain) =
            (source.shape.unwrapped(), to.shape.content())
            && source.asks_for_text()
        {
            self.push(Action::RefuseId { from: from.clone(), source });
        }
        let planned = if !moves {
            PatchOperation::Copy(CopyOperation { from, path })
        } else if is_item_id(&source) {
            // The item would stay in its list without an id.
            return Err(PatchFault::REQUIRED.in_from());
        } else if from == path && matches!((source.part, to.part), (Part::Whole, Part::IdMember)) {
            return Err(PatchFault::INTO_ITSELF);
        } else {
            source
                .check_writable()
                .and_then(|()| check_removable(&source))
                .map_err(PatchFault::in_from)?;
            self.change(&source);
            self.uses[source.index].shifts += usize::from(source.is_item());
            PatchOperation::Move(MoveOperation { from, path })
        };
        self.write(to, planned);

        if is_item_id(to) {
            // In a list, `copy` and `move` insert. The client meant to replace the item, which is
            // now one place further on, so remove it.
            to.check_position()?;
            let path = to.next_item(self.document_kind.name(to.field))?;
            self.push(Action::Run(PatchOperation::Remove(RemoveOperation { path }), None));
        }
        Ok(())
    }

    fn value(&mut self, place: &PatchPlace<'a>, value: &'a Value) -> Result<Value> {
        let (field, shape) = (place.index, place.shape);
        let may_have_rows =
            self.document_kind == DocumentKind::Wire && (value.is_object() || value.is_array());
        if may_have_rows && shape.content() == Content::Ids {
            self.push(Action::CompareRows { field, shape, value });
        }
        let mut value = self.document_kind.value(place, value)?;
        let has_keys = self.document_kind.has_nested_keys(place.field);
        let name = if has_keys { EntryName::Key } else { EntryName::CurrentId };
        name.rename_all(shape, &mut value).map(|()| value)
    }

    /// Adds an operation that changes `place`.
    fn write(&mut self, place: &PatchPlace<'a>, operation: PatchOperation) {
        self.change(place);
        let write =
            if matches!(place.part, Part::IdMember) { WriteKind::Id } else { WriteKind::Whole };
        let shifts = usize::from(place.is_item() && write == WriteKind::Whole);
        // `shifts` identifies an item. A removed item is the one from before the list shifts, and
        // an inserted item the one from after.
        let [before, after] = match operation {
            PatchOperation::Replace(_) => [0, 0],
            PatchOperation::Remove(_) => [0, shifts],
            _ => [shifts, 0],
        };
        self.uses[place.index].shifts += before;
        let reference = self.reference(place);
        self.uses[place.index].shifts += after;
        if !(matches!(place.shape, JsonShape::Scalar(_)) || place.shape.is_json()) {
            self.references.write(self.origin, reference, write);
        }
        self.push(Action::Run(operation, (write == WriteKind::Id).then_some(reference)));
    }

    fn change(&mut self, place: &PatchPlace<'a>) {
        if place.parent == Parent::Entity {
            self.uses[place.index].is_replaced = true;
        }
        self.keep(place);
        self.uses[place.index].changed_by = Some(self.origin);
    }

    /// Notes that the result depends on the field's old value, unless that has been replaced.
    fn keep(&mut self, place: &PatchPlace<'a>) {
        let used = &mut self.uses[place.index];
        if !used.is_replaced && place.field.is_patchable() {
            used.kept_by.get_or_insert(self.origin);
        }
    }

    fn reference(&self, place: &PatchPlace<'a>) -> Reference<'a> {
        Reference {
            field: place.index,
            shifts: self.uses[place.index].shifts,
            within: place.within,
        }
    }

    fn push(&mut self, action: Action<'a>) {
        self.steps.push(PatchStep { origin: self.origin, action });
    }
}

static NO_ITEMS: Value = Value::Array(Vec::new());

fn check_removable(place: &PatchPlace<'_>) -> Result<()> {
    let is_member = matches!(place.parent, Parent::Entity | Parent::Struct { .. });
    if is_member && place.is_ids() && !place.shape.is_nullable() {
        return Err(PatchFault::REQUIRED);
    }
    place.check_position()
}

/// `/Companies/0/Id`, which stands for the item itself but never inserts or closes a gap.
fn is_item_id(place: &PatchPlace<'_>) -> bool {
    place.is_item() && matches!(place.part, Part::IdMember)
}

/// A list of ids that clients see as absent when it is empty.
fn is_omitted_when_empty(place: &PatchPlace<'_>) -> bool {
    let is_required_list = place.shape.item().is_some() && !place.shape.is_nullable();
    place.parent == Parent::Entity
        && place.field.presence == Presence::Sometimes
        && is_required_list
        && place.is_ids()
}
