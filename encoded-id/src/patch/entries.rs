//! The names of a map's entries, where those are ids.

use std::borrow::Cow;
use std::string::String;

use serde_json::{Map, Value};

use super::error::{PatchFault, Result};
use crate::fields::JsonShape;
use crate::format::raw;
use crate::key::KeyValue;

/// What stands in a document for the id that names an entry. An id has many spellings.
#[derive(Clone, Copy)]
pub(super) enum EntryName {
    CurrentId,
    Key,
}

impl EntryName {
    /// The name that the document has for the entry of `shape` that a client calls `name`.
    pub(super) fn of<'a>(self, shape: &JsonShape, name: &'a str) -> Result<Cow<'a, str>> {
        let Some(link) = shape.entry_link() else { return Ok(name.into()) };
        let codec = (link.target)().codec;
        let text = match (self, codec.parse(name, None)?.key) {
            (Self::CurrentId, key) => codec.encode(key.view(), None)?,
            (Self::Key, KeyValue::ObjectId(_) | KeyValue::Tuple(_)) => {
                return Err(PatchFault::ENTRY_KEY);
            }
            (Self::Key, key) => {
                raw::text::write(key.view()).map_err(|cause| codec.refusal(cause))?
            }
        };
        Ok(String::from(text).into())
    }

    /// Renames each entry at any depth of `value`.
    pub(super) fn rename_all(self, shape: &JsonShape, value: &mut Value) -> Result<()> {
        match value {
            Value::Array(items) if shape.link().is_none() => (0..)
                .zip(items)
                .try_for_each(|(at, item)| self.rename_all(shape.at_index(at), item)),
            Value::Object(members) if shape.has_members() => {
                members
                    .iter_mut()
                    .try_for_each(|(name, value)| self.rename_all(shape.at(name), value))?;
                if shape.entry_link().is_some() {
                    let mut renamed = Map::new();
                    for (name, value) in std::mem::take(members) {
                        if renamed.insert(self.of(shape, &name)?.into(), value).is_some() {
                            return Err(PatchFault::ENTRY_NAMED_TWICE);
                        }
                    }
                    *members = renamed;
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }
}
