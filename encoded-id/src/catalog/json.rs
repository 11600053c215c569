//! Reads a tuple from its text, which is a JSON array, such as `["acme",5]`.

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use serde_json::Value;

use super::key::Key;
use crate::encoded::MAX_LEN;
use crate::format::Cause;
use crate::key::{KeyKind, KeyParts, PartType};

/// No error quotes the text, which is a key.
pub(super) fn read(text: &str, parts: KeyParts) -> Result<Key, String> {
    // Room for the longest key with every character escaped.
    if text.len() > 6 * MAX_LEN {
        return Err(Cause::TooLong.to_string());
    }
    let values = serde_json::from_str::<Vec<Value>>(text)
        .map_err(|_| format!("the key is not a JSON array; its type is `{parts}`"))?;
    if values.len() != parts.types().len() {
        return Err(format!("the key is an array of {}, but its type is `{parts}`", values.len()));
    }
    let read = values.into_iter().zip(parts.types()).zip(1..).map(|((value, &ty), place)| {
        part(value, ty)
            .ok_or_else(|| format!("part {place} of the key is not a valid `{}`", ty.name()))
    });
    read.collect::<Result<_, _>>().map(Key::Tuple)
}

fn part(value: Value, ty: PartType) -> Option<Key> {
    let text = match (value, ty.kind()) {
        (Value::String(text), KeyKind::String) => return Some(Key::Text(text)),
        (Value::Number(number), KeyKind::Integer) => number.to_string(),
        (Value::String(text), KeyKind::Uuid | KeyKind::ObjectId) => text,
        (_, KeyKind::Integer | KeyKind::String | KeyKind::Uuid | KeyKind::ObjectId) => return None,
    };
    Key::__from_text(&text, ty)
}
