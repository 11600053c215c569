//! A patch, restated with ids as single values.

use std::vec::Vec;

use json_patch::PatchOperation;
use json_patch::jsonptr::{Pointer, PointerBuf};
use serde_json::Value;

use super::references::{Reference, RowOperation};
use crate::fields::{JsonShape, Link, Opaque};

pub(super) struct Plan<'a> {
    pub(super) steps: Vec<PatchStep<'a>>,
    /// One for each field of the field table.
    pub(super) uses: Vec<FieldUse>,
    /// Edits to referenced rows, which are dropped if the reference's id turns out to change.
    pub(super) dropped: Vec<RowOperation<'a>>,
}

impl Plan<'_> {
    pub(super) fn edits(&self) -> impl Iterator<Item = &PatchOperation> {
        let operations = self.steps.iter().filter_map(|step| step.action.operation());
        operations.filter(|operation| !matches!(operation, PatchOperation::Test(_)))
    }
}

pub(super) struct PatchStep<'a> {
    /// The index of the client's operation.
    pub(super) origin: usize,
    pub(super) action: Action<'a>,
}

pub(super) enum Action<'a> {
    /// An operation, and the reference whose id member it writes, if it does.
    Run(PatchOperation, Option<Reference<'a>>),
    /// An operation inside a referenced row: `path` leads to the reference, and `inside` goes on
    /// from there.
    InRow { reference: Reference<'a>, link: Link, path: PointerBuf, inside: &'a Pointer },
    /// Checks that any whole rows in a client's value agree with the rows that are expanded.
    CompareRows { field: usize, shape: &'static JsonShape, value: &'a Value },
    /// Refuses to copy the value at `from` to a plain place if its opaque type reads it as an id.
    RefuseId { from: PointerBuf, source: &'static Opaque },
}

impl Action<'_> {
    pub(super) fn operation(&self) -> Option<&PatchOperation> {
        if let Self::Run(operation, _) = self { Some(operation) } else { None }
    }
}

/// What a patch does with one field. Operations are given by index.
#[derive(Clone, Default)]
pub(super) struct FieldUse {
    pub(super) is_named: bool,
    /// The last operation that changes it.
    pub(super) changed_by: Option<usize>,
    /// The first operation that keeps part of its old value, which must then survive a trip through
    /// JSON.
    pub(super) kept_by: Option<usize>,
    /// The first operation whose path may index a list of unknown shape, which could be a hash set.
    pub(super) indexed_by: Option<usize>,
    /// Whether an operation so far has replaced or removed the whole field.
    pub(super) is_replaced: bool,
    /// How many items have been inserted into it or removed from it.
    pub(super) shifts: usize,
}
