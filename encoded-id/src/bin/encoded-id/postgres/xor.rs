//! `encode_id` and `decode_id`.

use encoded_id::migration::FormatKind;
use encoded_id_lock::declaration::{Declaration, DeclaredForm, digest};

use super::literal::literal;

/// Each function has its own list of the entity names. If it called a helper for them, restoring a
/// dump with an index on the function would depend on the search path.
const FUNCTIONS: &str = include_str!("xor.sql");

pub fn has(entity: &Declaration) -> bool {
    entity.forms[0].format == FormatKind::Xor
}

pub fn reads(form: &DeclaredForm) -> bool {
    mask(form).is_some()
}

pub fn script(entities: &[&Declaration]) -> String {
    let arms = |value: fn(&Declaration) -> String| {
        let arms = entities.iter().map(|entity| {
            format!("        WHEN {} THEN {}", literal(entity.name()), value(entity))
        });
        arms.collect::<Vec<_>>().join("\n")
    };
    let emitted = arms(|entity| {
        let is_padded = entity.forms[0].options.contains_key("padded");
        format!("{} || {}", forms(entity).next().unwrap_or_default(), u8::from(is_padded))
    });
    let read = arms(|entity| format!("ARRAY[{}]", forms(entity).collect::<Vec<_>>().join(", ")));
    FUNCTIONS.replace("        -- emitted", &emitted).replace("        -- read", &read)
}

/// What a key is XORed with, which for `raw` is null. `None` for a format that the functions lack.
fn mask(form: &DeclaredForm) -> Option<String> {
    match form.format {
        FormatKind::Xor => Some(format!("x'{:016x}'::bigint", digest(&form.name))),
        FormatKind::Raw if form.template().is_none() => Some("NULL::bigint".into()),
        _ => None,
    }
}

/// Each form's mask, least key and greatest key, as an array.
fn forms(entity: &Declaration) -> impl Iterator<Item = String> {
    entity.forms.iter().filter_map(|form| {
        let (least, greatest) = entity.keys.up_to(form.max_key).bounds();
        Some(format!("ARRAY[{}, '{least}', '{}']", mask(form)?, greatest.min(i64::MAX.into())))
    })
}
