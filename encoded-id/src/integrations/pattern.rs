//! What the schema integrations say about an entity's ids.

use std::format;
use std::string::String;
use std::vec::Vec;

use crate::codec::Codec;
use crate::format::Format;
use crate::key::{KeyType, Keys};

/// A regular expression that matches every form that the entity reads.
pub(super) fn pattern(codec: &Codec) -> String {
    let mut forms: Vec<_> = codec.forms().map(|form| of_format(form.format, codec.keys)).collect();
    forms.dedup();
    format!("^(?:{})$", forms.join("|"))
}

fn of_format(format: Format, keys: Keys) -> String {
    const NARROW_XOR: &str = "[A-Za-z0-9_-]{5}[AQgw](?:==)?";
    match (format, keys.ty) {
        (Format::Xor { .. }, _) if keys.reach_wide() => {
            format!("{NARROW_XOR}|[A-Za-z0-9_-]{{10}}[AEIMQUYcgkosw048]=?")
        }
        (Format::Xor { .. }, _) => NARROW_XOR.into(),
        (Format::Sealed { prefix, .. }, _) if keys.reach_wide() => {
            format!("{prefix}_[A-Za-z0-9]{{11}}(?:[A-Za-z0-9]{{6}})?")
        }
        (Format::Sealed { prefix, .. }, _) => format!("{prefix}_[A-Za-z0-9]{{11}}"),
        (Format::Base64Url, _) => "[A-Za-z0-9_-]{2,}={0,2}".into(),
        (Format::Global { .. }, _) => "[A-Za-z0-9+/_-]{4,}={0,2}".into(),
        (Format::Raw, KeyType::String) => r"[\s\S]+".into(),
        (Format::Raw, KeyType::Uuid) => "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}".into(),
        (Format::Raw, _) => "0|-?[1-9][0-9]*".into(),
    }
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
