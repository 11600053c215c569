//! Runs one operation on JSON, within a budget.

use std::slice;

use json_patch::{PatchErrorKind, PatchOperation};
use serde_json::Value;

use super::error::{PatchFault, Result};
use super::limits::Budget;
use super::same::is_same;
use crate::fields::JsonShape;

pub(super) fn run(
    document: &mut Value,
    operation: &PatchOperation,
    budget: &mut Budget,
) -> Result<()> {
    budget.deduct_operation(document, operation)?;
    // A fast path for the commonest operations, as `json-patch` allocates twice for each step of a
    // path. It would also tell 1.5 from 1.50 under serde_json's `arbitrary_precision`.
    match operation {
        PatchOperation::Test(test)
            if test
                .path
                .resolve(document)
                .is_ok_and(|found| is_same(&test.value, found, &JsonShape::Json, false)) =>
        {
            return Ok(());
        }
        PatchOperation::Replace(replace) => {
            if let Ok(found) = replace.path.resolve_mut(document) {
                found.clone_from(&replace.value);
                return Ok(());
            }
        }
        _ => {}
    }
    json_patch::patch_unsafe(document, slice::from_ref(operation)).map_err(|error| {
        match error.kind {
            PatchErrorKind::TestFailed => PatchFault::TEST_FAILED,
            PatchErrorKind::InvalidFromPointer => PatchFault::NO_SUCH_PATH.in_from(),
            PatchErrorKind::CannotMoveInsideItself => PatchFault::INTO_ITSELF,
            _ => PatchFault::NO_SUCH_PATH,
        }
    })
}
