//! What the schema integrations say about an entity's ids.

use std::fmt::{self, Display};
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use crate::codec::Codec;
use crate::format::Format;
use crate::key::KeyRange;

struct FormatPattern<'a>(&'a Format, KeyRange);

impl Display for FormatPattern<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.pattern(self.1, f)
    }
}

/// A regular expression that matches every form that the entity reads.
pub(super) fn pattern(codec: &Codec) -> String {
    let mut forms: Vec<_> =
        codec.forms().map(|form| FormatPattern(&form.format, codec.keys).to_string()).collect();
    forms.dedup();
    format!("^(?:{})$", forms.join("|"))
}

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
