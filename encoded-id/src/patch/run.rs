//! Runs one operation on JSON, within a budget.

use std::slice;

use json_patch::{PatchErrorKind, PatchOperation};
use serde_json::Value;

use super::error::{PatchFault, Result};
use super::limits::Budget;
use super::same::is_equal;

pub(super) fn run(
    document: &mut Value,
    operation: &PatchOperation,
    budget: &mut Budget,
) -> Result<()> {
    budget.deduct_operation(document, operation)?;
    match operation {
        // `json-patch` would compare two numbers as floats.
        PatchOperation::Test(test) => {
            let found = test.path.resolve(&*document).or(Err(PatchFault::NO_SUCH_PATH))?;
            return is_equal(&test.value, found).then_some(()).ok_or(PatchFault::TEST_FAILED);
        }
        // A fast path, as `json-patch` allocates twice for each step of a path.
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
            PatchErrorKind::InvalidFromPointer => PatchFault::NO_SUCH_PATH.in_from(),
            PatchErrorKind::CannotMoveInsideItself => PatchFault::INTO_ITSELF,
            _ => PatchFault::NO_SUCH_PATH,
        }
    })
}
