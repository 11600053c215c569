//! Runs one operation on JSON, within a budget.

use std::slice;

use json_patch::{PatchErrorKind, PatchOperation};
use serde_json::Value;

use super::error::Fault;
use super::limits::Budget;

pub(super) fn run(
    document: &mut Value,
    operation: &PatchOperation,
    budget: &mut Budget,
) -> Result<(), Fault> {
    budget.charge(document, operation)?;
    json_patch::patch_unsafe(document, slice::from_ref(operation)).map_err(|error| {
        match error.kind {
            PatchErrorKind::TestFailed => Fault::TestFailed,
            PatchErrorKind::InvalidFromPointer => Fault::NoSuchPath.of_from(),
            PatchErrorKind::CannotMoveInsideItself => Fault::IntoItself,
            _ => Fault::NoSuchPath,
        }
    })
}
