//! What keeps a small patch from costing much memory, stack or time.

use std::fmt::{self, Display};

use json_patch::{CopyOperation, MoveOperation, PatchOperation};
use serde_json::Value;

pub(super) const MAX_OPERATIONS: usize = 10_000;

/// As many arrays and objects as `serde_json` reads inside one another, the row's own included.
const MAX_DEPTH: usize = 127;

/// Each copy of a value into itself doubles it, which shows without the document.
const MAX_DOUBLINGS: usize = 16;

/// What a patch may copy, beyond the size of the document and of its own values.
const SPARE_BYTES: usize = 1 << 20;

/// The limit that a patch is past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Excess {
    Operations,
    Depth,
    Copying,
}

impl Display for Excess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Operations => write!(f, "the patch has more than {MAX_OPERATIONS} operations"),
            Self::Depth => write!(f, "the document would nest more than {MAX_DEPTH} levels deep"),
            Self::Copying => f.write_str("the patch copies too much of the document"),
        }
    }
}

/// The limits that need no document.
#[derive(Default)]
pub(super) struct Static {
    doublings: usize,
}

impl Static {
    pub(super) fn admit(&mut self, operation: &PatchOperation) -> Result<(), Excess> {
        let room = MAX_DEPTH.checked_sub(operation.path().count()).ok_or(Excess::Depth)?;
        if let Some(value) = value_of(operation) {
            size(value, room)?;
        }
        if let PatchOperation::Copy(CopyOperation { from, path }) = operation {
            self.doublings += usize::from(path != from && path.starts_with(from));
        }
        if self.doublings > MAX_DOUBLINGS { Err(Excess::Copying) } else { Ok(()) }
    }
}

/// The bytes that a patch may still copy.
pub(super) struct Budget(usize);

impl Budget {
    pub(super) fn new(document: &Value) -> Self {
        Self(SPARE_BYTES + size(document, MAX_DEPTH).unwrap_or(0))
    }

    /// Pays for `operation` before it runs.
    pub(super) fn charge(
        &mut self,
        document: &Value,
        operation: &PatchOperation,
    ) -> Result<(), Excess> {
        let (from, path) = match operation {
            PatchOperation::Copy(CopyOperation { from, path }) => (from, path),
            // Moving a value deeper means measuring its depth, which takes as long as a copy.
            PatchOperation::Move(MoveOperation { from, path }) if path.count() > from.count() => {
                (from, path)
            }
            _ => {
                self.0 += value_of(operation).map_or(Ok(0), |value| size(value, MAX_DEPTH))?;
                return Ok(());
            }
        };
        if let Some(source) = document.pointer(from.as_str()) {
            let cost = size(source, MAX_DEPTH.saturating_sub(path.count()))?;
            self.0 = self.0.checked_sub(cost).ok_or(Excess::Copying)?;
        }
        Ok(())
    }
}

fn value_of(operation: &PatchOperation) -> Option<&Value> {
    match operation {
        PatchOperation::Add(add) => Some(&add.value),
        PatchOperation::Replace(replace) => Some(&replace.value),
        PatchOperation::Test(test) => Some(&test.value),
        PatchOperation::Remove(_) | PatchOperation::Move(_) | PatchOperation::Copy(_) => None,
    }
}

/// Roughly the memory that `value` takes, if it nests no more than `room` levels.
fn size(value: &Value, room: usize) -> Result<usize, Excess> {
    let inner = |value| size(value, room - 1);
    let contents = match value {
        Value::Array(_) | Value::Object(_) if room == 0 => return Err(Excess::Depth),
        Value::String(text) => text.len(),
        Value::Array(items) => items.iter().map(inner).sum::<Result<_, _>>()?,
        Value::Object(members) => members
            .iter()
            .map(|(name, value)| Ok(name.len() + inner(value)?))
            .sum::<Result<_, _>>()?,
        Value::Null | Value::Bool(_) | Value::Number(_) => 0,
    };
    Ok(size_of::<Value>() + contents)
}
