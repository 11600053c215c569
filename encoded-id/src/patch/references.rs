//! Which operations on a referenced row a patch may have.
//!
//! A patch never writes to another row. But a client that diffs expanded objects edits a
//! reference's members along with its id, and those edits are dropped.

use std::collections::BTreeMap;
use std::iter;
use std::vec::Vec;

use json_patch::jsonptr::Pointer;

/// Identifies one reference. An index in `within` means the same item only until the list shifts,
/// so `shifts` counts the inserts and removals so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reference<'a> {
    pub(super) field: usize,
    pub(super) shifts: usize,
    pub(super) within: &'a Pointer,
}

/// An operation inside a referenced row.
#[derive(Clone, Copy)]
pub(super) struct RowOperation<'a> {
    pub(super) origin: usize,
    pub(super) reference: Reference<'a>,
    pub(super) is_edit: bool,
}

/// How a reference, or something around it, is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WriteKind {
    Id,
    Whole,
}

#[derive(Default)]
pub(super) struct References<'a> {
    writes: Vec<(Reference<'a>, usize, WriteKind)>,
    row_operations: Vec<RowOperation<'a>>,
}

impl<'a> References<'a> {
    pub(super) fn write(&mut self, origin: usize, reference: Reference<'a>, write: WriteKind) {
        self.writes.push((reference, origin, write));
    }

    pub(super) fn push_row_operation(&mut self, operation: RowOperation<'a>) {
        self.row_operations.push(operation);
    }

    /// Returns the edits that can be dropped provided that their reference's id really changes.
    /// Fails with the index of the first operation that cannot be dropped at all.
    pub(super) fn droppable_edits(mut self) -> Result<Vec<RowOperation<'a>>, usize> {
        if self.row_operations.is_empty() {
            return Ok(self.row_operations);
        }
        // The first operation that writes each place whole, if any does.
        let mut places = BTreeMap::<_, Option<usize>>::new();
        for (reference, origin, write) in self.writes {
            let first = places.entry(reference).or_default();
            *first = first.or((write == WriteKind::Whole).then_some(origin));
        }
        let mut refused = None;
        self.row_operations.retain(|&RowOperation { origin, reference, is_edit }| {
            let around = iter::successors(Some(reference.within), |within| within.parent());
            let whole =
                around.filter_map(|within| *places.get(&Reference { within, ..reference })?);
            match whole.min() {
                // A later operation overwrites the whole reference, so the edit has no effect
                // anyway.
                Some(overwritten) if overwritten > origin => return false,
                None if places.contains_key(&reference) => return is_edit,
                _ => refused.get_or_insert(origin),
            };
            false
        });
        refused.map_or(Ok(self.row_operations), Err)
    }
}
