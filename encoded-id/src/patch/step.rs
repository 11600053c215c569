//! A patch, restated with ids as single values.

use std::vec::Vec;

use json_patch::PatchOperation;
use json_patch::jsonptr::{Pointer, PointerBuf};
use serde_json::Value;

use super::references::{Reference, RowOperation};
use crate::fields::{JsonShape, Link, Opaque};

pub(super) struct Plan<'a> {
    pub(super) steps: Vec<PatchStep<'a>>,
    /// One for each field of the table.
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
    /// The client's operation, at `inside` the row of the reference at `path`.
    InRow { reference: Reference<'a>, link: Link, path: PointerBuf, inside: &'a Pointer },
    /// A value of the client's that may have whole rows where ids are enough.
    CompareRows { field: usize, shape: &'static JsonShape, value: &'a Value },
    /// What is about to be copied to a plain place must not be an id to the type that has it.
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
    /// The first that carries over some of its old value, which must then survive as JSON.
    pub(super) kept_by: Option<usize>,
    /// The first that may count the items of a list that has no shape.
    pub(super) indexed_by: Option<usize>,
    /// Whether its old value is gone by now.
    pub(super) is_replaced: bool,
    /// How many items have been inserted into it or removed from it.
    pub(super) shifts: usize,
}
