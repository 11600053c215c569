//! The names of a map's entries, where those are ids.

use std::borrow::Cow;
use std::string::String;

use serde_json::{Map, Value};

use super::error::{PatchFault, Result};
use crate::fields::{JsonShape, Link};

fn key_link(shape: &JsonShape) -> Option<Link> {
    if let JsonShape::Map { key, .. } = shape.unwrapped() { key.link() } else { None }
}

/// The name that the row has for the entry that a client calls `name`. An id has many spellings.
pub(super) fn entry_name<'a>(shape: &JsonShape, name: &'a str) -> Result<Cow<'a, str>> {
    let Some(link) = key_link(shape) else { return Ok(name.into()) };
    let codec = (link.target)().codec;
    Ok(String::from(codec.encode(codec.parse(name, None)?.key.view(), None)?).into())
}

/// Gives each entry at any depth of `value` the name that the row has for it.
pub(super) fn rename_entries(shape: &JsonShape, value: &mut Value) -> Result<()> {
    match value {
        Value::Array(items) if shape.link().is_none() => {
            (0..).zip(items).try_for_each(|(at, item)| rename_entries(shape.at_index(at), item))
        }
        Value::Object(members) if shape.has_members() => {
            if key_link(shape).is_some() {
                let mut renamed = Map::new();
                for (name, value) in std::mem::take(members) {
                    if renamed.insert(entry_name(shape, &name)?.into(), value).is_some() {
                        return Err(PatchFault::ENTRY_NAMED_TWICE);
                    }
                }
                *members = renamed;
            }
            members.iter_mut().try_for_each(|(name, value)| rename_entries(shape.at(name), value))
        }
        _ => Ok(()),
    }
}
