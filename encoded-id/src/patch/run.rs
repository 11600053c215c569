//! Runs one operation on JSON, within a budget.

use std::slice;

use json_patch::{PatchErrorKind, PatchOperation};
use serde_json::Value;

use super::error::{PatchFault, Result};
use super::limits::Budget;

pub(super) fn run(
    document: &mut Value,
    operation: &PatchOperation,
    budget: &mut Budget,
) -> Result<()> {
    budget.deduct_operation(document, operation)?;
    // A fast path for the commonest operations, as `json-patch` allocates twice for each step of a
    // path.
    match operation {
        PatchOperation::Test(test)
            if test.path.resolve(document).is_ok_and(|found| *found == test.value) =>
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
