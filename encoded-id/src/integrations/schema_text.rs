//! What the schema integrations say about an entity's ids.

use std::format;
use std::string::String;

use crate::codec::Codec;

/// A schema's name: the entity's, in the characters that OpenAPI allows, and `suffix`.
pub(super) fn schema_name(codec: &Codec, suffix: &str) -> String {
    let mut name = String::new();
    for c in codec.current.name.chars() {
        match c {
            'A'..='Z' | 'a'..='z' | '0'..='9' | '_' | '-' => name.push(c),
            _ => name += &format!(".{:x}.", u32::from(c)),
        }
    }
    name + suffix
}

pub(super) fn description(codec: &Codec) -> String {
    format!("An opaque {} id.", codec.current.name)
}
