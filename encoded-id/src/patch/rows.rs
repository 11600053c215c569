//! Checks what a patch says about referenced rows against the rows that are expanded.

use std::collections::BTreeMap;
use std::string::String;

use json_patch::PatchOperation;
use json_patch::jsonptr::{Pointer, PointerBuf};
use serde_json::Value;

use super::error::{PatchFault, Result};
use super::limits::Budget;
use super::references::Reference;
use super::run::run;
use super::same::is_same_number;
use super::value::{collapse, id_member};
use crate::fields::{FieldTable, JsonShape, Link, Style};

/// A field's index, an entity's name and an id.
type RowKey = (usize, &'static str, String);

#[derive(Default)]
pub(super) struct Rows<'a> {
    expanded: BTreeMap<RowKey, Value>,
    watched: BTreeMap<Reference<'a>, WatchedReference>,
}

struct WatchedReference {
    /// The reference's id before the patch; `new_id` is its id so far.
    old_id: Value,
    new_id: Value,
    /// The referenced row, with the patch's edits so far.
    copy: Option<Value>,
}

impl<'a> Rows<'a> {
    /// Finds the expanded rows in one field, by comparing its JSON without them and with them.
    pub(super) fn collect(
        &mut self,
        field: usize,
        shape: &JsonShape,
        plain: &Value,
        expanded: &Value,
    ) {
        if plain == expanded {
            return;
        }
        if let Some(link) = shape.link() {
            let mut id = plain.clone();
            collapse(&mut id, shape);
            return self.expanded.extend(key(field, link, &id).map(|key| (key, expanded.clone())));
        }
        for ((shape, plain), (_, expanded)) in shape.children(plain).zip(shape.children(expanded)) {
            self.collect(field, shape, plain, expanded);
        }
    }

    /// Notes the id that is at `path`, before or after an operation writes it.
    pub(super) fn watch(&mut self, reference: Reference<'a>, path: &Pointer, document: &Value) {
        let id = path.resolve(document).cloned().unwrap_or_default();
        let first = || WatchedReference { old_id: id.clone(), new_id: Value::Null, copy: None };
        let watched = self.watched.entry(reference).or_insert_with(first);
        watched.new_id = id;
    }

    pub(super) fn is_repointed(&self, reference: Reference<'a>) -> bool {
        self.watched.get(&reference).is_some_and(|watched| watched.old_id != watched.new_id)
    }

    /// Runs `operation` on a copy of the row that a watched reference pointed to, if that row is
    /// expanded.
    pub(super) fn run_in_row(
        &mut self,
        reference: Reference<'a>,
        link: Link,
        (inside, operation): (&Pointer, &PatchOperation),
        budget: &mut Budget,
    ) -> Result<()> {
        let Some(watched) = self.watched.get_mut(&reference) else { return Ok(()) };
        let key = (!self.expanded.is_empty()).then(|| key(reference.field, link, &watched.old_id));
        let Some(row) = key.flatten().and_then(|key| self.expanded.get(&key)) else {
            return Ok(());
        };
        let copy = match &mut watched.copy {
            Some(copy) => copy,
            None => watched.copy.insert(budget.copy_of(row)?),
        };
        let is_test = matches!(operation, PatchOperation::Test(_));
        let mut operation = operation.clone();
        let path = match &mut operation {
            PatchOperation::Add(add) => &mut add.path,
            PatchOperation::Remove(remove) => &mut remove.path,
            PatchOperation::Replace(replace) => &mut replace.path,
            PatchOperation::Test(test) => &mut test.path,
            PatchOperation::Copy(_) | PatchOperation::Move(_) => return Err(PatchFault::OTHER_ROW),
        };
        *path = by_wire_name(&(link.target)(), inside);
        match run(copy, &operation, budget) {
            // The edit is dropped anyway, and the client may have had more of the row expanded.
            Err(fault) if fault == PatchFault::NO_SUCH_PATH && !is_test => Ok(()),
            done => done,
        }
    }

    /// Whether `value` has an object for an expanded row that differs from it.
    pub(super) fn contradicts(&self, field: usize, shape: &JsonShape, value: &Value) -> bool {
        if self.expanded.is_empty() {
            return false;
        }
        if let (Some(link), Value::Object(members)) = (shape.link(), value) {
            let target = (link.target)();
            let Some(id) = id_member(members, target.id_member) else { return false };
            let row = key(field, link, id).and_then(|key| self.expanded.get(&key));
            let mut others = members.iter().filter(|(name, _)| *name != target.id_member.name());
            return row.is_some_and(|row| {
                others.any(|(name, requested)| differs(requested, row.get(name)))
            });
        }
        shape.children(value).any(|(shape, value)| self.contradicts(field, shape, value))
    }
}

fn key(field: usize, link: Link, id: &Value) -> Option<RowKey> {
    let id = id.as_str().filter(|_| link.style == Style::Ref)?;
    Some((field, (link.target)().codec.current.name, id.into()))
}

fn by_wire_name(target: &FieldTable, path: &Pointer) -> PointerBuf {
    let Some((name, rest)) = path.split_front() else { return path.to_buf() };
    let name = name.decoded();
    let field = target.member(&name).ok().flatten();
    PointerBuf::from_tokens([field.map_or(&*name, |(_, field)| field.name)]).concat(rest)
}

/// Members that only one side has do not count, as either may have expanded more.
fn differs(requested: &Value, known: Option<&Value>) -> bool {
    match (requested, known) {
        (_, None) => false,
        (Value::Object(requested), Some(known @ Value::Object(_))) => {
            requested.iter().any(|(name, requested)| differs(requested, known.get(name)))
        }
        (Value::Array(requested), Some(Value::Array(known))) => {
            requested.len() != known.len()
                || requested.iter().zip(known).any(|(a, b)| differs(a, Some(b)))
        }
        // JavaScript writes 1.0 as 1.
        (Value::Number(requested), Some(Value::Number(known))) => {
            !is_same_number(requested, known, &JsonShape::Json)
        }
        (requested, Some(known)) => requested != known,
    }
}
