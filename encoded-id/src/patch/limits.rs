//! What keeps a small patch from costing much memory, stack or time.

use json_patch::jsonptr::Pointer;
use json_patch::{CopyOperation, MoveOperation, PatchOperation};
use serde_json::Value;

use super::error::{PatchFault, Result};

pub(super) const MAX_OPERATIONS: usize = 10_000;

/// The deepest nesting that `serde_json` reads, counting the row's own object.
const MAX_DEPTH: usize = 127;

/// Each copy of a value into itself doubles its size. The paths alone show such a copy, so
/// `rewrite` can limit them too.
const MAX_DOUBLINGS: usize = 16;

/// What a patch may copy, beyond the size of the document and of its own values.
const SPARE_COPY_BYTES: usize = 1 << 20;

/// How many list items a patch may shift by inserting and removing, beyond four times the number of
/// values in the document and the patch.
const SPARE_SHIFTS: usize = 1 << 24;

/// How many bytes `verify` may read again, beyond 16 times the size of the document and the patch.
const SPARE_REREAD_BYTES: usize = 16 << 20;

pub(super) fn check_count(operations: &[PatchOperation]) -> Result<()> {
    if operations.len() > MAX_OPERATIONS { Err(PatchFault::TOO_MANY) } else { Ok(()) }
}

/// The limits that need no document.
#[derive(Default)]
pub(super) struct StaticLimits {
    doublings: usize,
}

impl StaticLimits {
    pub(super) fn admit(&mut self, operation: &PatchOperation) -> Result<()> {
        let depth = operation.path().as_str().bytes().filter(|&byte| byte == b'/').count();
        let levels_left = MAX_DEPTH.checked_sub(depth).ok_or(PatchFault::TOO_DEEP)?;
        if let Some(value) = value_of(operation) {
            size(value, levels_left)?;
        }
        if let PatchOperation::Copy(CopyOperation { from, path }) = operation {
            self.doublings += usize::from(path != from && path.starts_with(from));
        }
        if self.doublings > MAX_DOUBLINGS { Err(PatchFault::COPYING) } else { Ok(()) }
    }
}

/// The work that a patch may still do. It grows with the input, so the whole stays linear.
pub(super) struct Budget {
    copy_bytes: usize,
    shifts: usize,
    reread_bytes: usize,
    /// The most that the document can have grown to.
    size: usize,
}

impl Budget {
    pub(super) fn new(document: &Value) -> Self {
        let mut budget = Self {
            copy_bytes: SPARE_COPY_BYTES,
            shifts: SPARE_SHIFTS,
            reread_bytes: SPARE_REREAD_BYTES,
            size: 0,
        };
        budget.allow_for(document);
        budget
    }

    fn add_allowance(&mut self, bytes: usize) {
        self.copy_bytes += bytes;
        self.shifts += 4 * bytes / size_of::<Value>();
        self.reread_bytes += 16 * bytes;
        self.size += bytes;
    }

    /// Deducts the cost of reading and writing the whole document once more.
    pub(super) fn deduct_reread(&mut self) -> Result<()> {
        self.reread_bytes =
            self.reread_bytes.checked_sub(self.size).ok_or(PatchFault::RESPELLING)?;
        Ok(())
    }

    /// Deducts the cost of `operation`, before it runs.
    pub(super) fn deduct_operation(
        &mut self,
        document: &Value,
        operation: &PatchOperation,
    ) -> Result<()> {
        if let Some(value) = value_of(operation) {
            self.add_allowance(size(value, MAX_DEPTH)?);
        }
        let path = operation.path();
        match operation {
            PatchOperation::Replace(_) | PatchOperation::Test(_) => return Ok(()),
            PatchOperation::Add(_) | PatchOperation::Remove(_) => {}
            PatchOperation::Copy(CopyOperation { from, .. }) => self.copy(document, from, path)?,
            PatchOperation::Move(MoveOperation { from, .. }) => {
                // Moving a value deeper means measuring its depth, which takes as long as a copy.
                if path.count() > from.count() {
                    self.copy(document, from, path)?;
                }
                self.shift(document, from)?;
            }
        }
        self.shift(document, path)
    }

    fn copy(&mut self, document: &Value, from: &Pointer, to: &Pointer) -> Result<()> {
        let Ok(source) = from.resolve(document) else { return Ok(()) };
        self.deduct_copy(size(source, MAX_DEPTH.saturating_sub(to.count()))?)
    }

    /// Clones a value from outside the document, such as an expanded row, and deducts its size.
    pub(super) fn copy_of(&mut self, value: &Value) -> Result<Value> {
        self.deduct_copy(size(value, MAX_DEPTH)?).map(|()| value.clone())
    }

    pub(super) fn allow_for(&mut self, value: &Value) {
        self.add_allowance(size(value, MAX_DEPTH).unwrap_or(0));
    }

    fn deduct_copy(&mut self, cost: usize) -> Result<()> {
        self.copy_bytes = self.copy_bytes.checked_sub(cost).ok_or(PatchFault::COPYING)?;
        self.size += cost;
        Ok(())
    }

    /// Inserting or removing an item moves all those after it.
    fn shift(&mut self, document: &Value, path: &Pointer) -> Result<()> {
        if let Some((list, index)) = path.split_back()
            && let Ok(index) = index.encoded().parse()
            && let Ok(Value::Array(items)) = list.resolve(document)
        {
            let cost = items.len().saturating_sub(index);
            self.shifts = self.shifts.checked_sub(cost).ok_or(PatchFault::SHIFTING)?;
        }
        Ok(())
    }
}

pub(super) fn value_of(operation: &PatchOperation) -> Option<&Value> {
    match operation {
        PatchOperation::Add(add) => Some(&add.value),
        PatchOperation::Replace(replace) => Some(&replace.value),
        PatchOperation::Test(test) => Some(&test.value),
        PatchOperation::Remove(_) | PatchOperation::Move(_) | PatchOperation::Copy(_) => None,
    }
}

pub(super) fn check_depth(value: &Value) -> Result<()> {
    size(value, MAX_DEPTH).map(drop)
}

/// Roughly the memory that `value` takes. It fails if `value` nests deeper than `levels_left`.
fn size(value: &Value, levels_left: usize) -> Result<usize> {
    let inner = |value| size(value, levels_left - 1);
    let contents = match value {
        Value::Array(_) | Value::Object(_) if levels_left == 0 => return Err(PatchFault::TOO_DEEP),
        Value::String(text) => text.len(),
        Value::Array(items) => items.iter().map(inner).sum::<Result<_>>()?,
        Value::Object(members) => {
            members.iter().map(|(name, value)| Ok(name.len() + inner(value)?)).sum::<Result<_>>()?
        }
        Value::Null | Value::Bool(_) | Value::Number(_) => 0,
    };
    Ok(size_of::<Value>() + contents)
}
