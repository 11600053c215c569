//! OData's annotations, which .NET clients put among a merge patch's members.

use std::collections::BTreeSet;
use std::format;

use serde_json::Value;

use super::error::{ErrorKind, PatchFault, Result};
use crate::fields::JsonShape;

/// Whether a member that no field has only describes the others, and so can be left out.
///
/// An annotation that asks for something is refused, or the client would think that it was done.
pub(super) fn is_ignored(name: &str) -> Result<bool> {
    let refused = |term, advice| {
        Err(PatchFault::new(
            ErrorKind::UnknownField,
            format!("`@odata.{term}` is not supported; {advice}"),
        ))
    };
    match name.rsplit_once("@odata.").map(|(_, term)| term) {
        Some("type" | "context") => Ok(true),
        Some("etag") => refused("etag", "send it in an `If-Match` header"),
        Some("bind") => refused("bind", "set the reference to an id"),
        _ => Ok(false),
    }
}

/// Takes the annotations out of each struct and reference in `value`. To a map or a `Value`, they
/// are data.
pub(super) fn remove(shape: &JsonShape, value: &mut Value) -> Result<()> {
    let members = match value {
        Value::Array(items) => {
            return (0..).zip(items).try_for_each(|(at, item)| remove(shape.at_index(at), item));
        }
        Value::Object(members) => members,
        _ => return Ok(()),
    };
    let mut ignored = BTreeSet::new();
    for name in members.keys() {
        let is_annotation = match shape.unwrapped() {
            JsonShape::Struct(_) => shape.member(name).is_none() && is_ignored(name)?,
            // A client may send back a whole row as a reference, and only its id counts.
            JsonShape::Link(_) => is_ignored(name) == Ok(true),
            _ => false,
        };
        ignored.extend(is_annotation.then(|| name.clone()));
    }
    members.retain(|name, _| !ignored.contains(name));
    members.iter_mut().try_for_each(|(name, value)| remove(shape.at(name), value))
}
