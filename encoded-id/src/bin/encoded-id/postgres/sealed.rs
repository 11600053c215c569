//! `seal_id`, `open_id` and `open_uuid`.

use encoded_id::migration::FormatKind;
use encoded_id_core::key::KeyKind;
use encoded_id_lock::declaration::{Declaration, DeclaredForm, digest};

use super::KEYRING;
use super::literal::literal;

const HELPERS: &str = concat!(
    include_str!("cipher.sql"),
    include_str!("ff1.sql"),
    include_str!("keys.sql"),
    include_str!("digits.sql"),
    include_str!("ids.sql")
);

/// Each function has its own list of the entities, so that each schema can have its own lock.
const FUNCTIONS: &str = include_str!("sealed.sql");

pub fn has(entity: &Declaration) -> bool {
    entity.forms.iter().any(|form| form.format == FormatKind::Sealed)
        && (entity.keys.parts.is_integer() || entity.keys.parts.is(KeyKind::Uuid))
}

pub fn reads(form: &DeclaredForm) -> bool {
    matches!(form.format, FormatKind::Sealed | FormatKind::Xor | FormatKind::Raw)
}

/// `xor` is the script of `encode_id` and `decode_id`, which go in the same transaction.
pub fn script(entities: &[&Declaration], xor: &str) -> String {
    let (integers, uuids): (Vec<_>, Vec<_>) =
        entities.iter().partition(|entity| entity.keys.parts.is_integer());
    let functions = FUNCTIONS
        .replace("{read integers}", &by_entity(&integers, read))
        .replace("{read UUIDs}", &by_entity(&uuids, read))
        .replace("{emitted integers}", &by_entity(&integers, emitted))
        .replace("{emitted UUIDs}", &by_entity(&uuids, emitted))
        .replace("{emitted}", &by_entity(entities, emitted))
        .replace("{xor}", xor);
    format!("-- Written by `encoded-id sql --sealed`.\n\n{KEYRING}{HELPERS}{functions}")
}

/// An expression for the `value` of the entity that the argument `entity` names, or else null.
fn by_entity(entities: &[&Declaration], value: fn(&Declaration) -> Option<String>) -> String {
    let arms = entities.iter().filter_map(|entity| {
        Some(format!("        WHEN {} THEN {}\n", literal(entity.name()), value(entity)?))
    });
    match arms.collect::<String>() {
        arms if arms.is_empty() => "NULL".into(),
        arms => format!("CASE entity COLLATE \"C\"\n{arms}    END"),
    }
}

fn emitted(entity: &Declaration) -> Option<String> {
    let form = &entity.forms[0];
    (form.format == FormatKind::Sealed).then(|| row(entity, form))
}

/// The key from the first form that reads the id, or else an error.
fn read(entity: &Declaration) -> Option<String> {
    let calls = entity.forms.iter().filter(|form| reads(form)).map(|form| {
        let (format, row) = (form.format, row(entity, form));
        format!("\n            encoded_id_private.read_{format}({row}, short_id),")
    });
    let calls: String = calls.collect();
    Some(format!("coalesce({calls}\n            encoded_id_private.refuse_id(entity))"))
}

/// A value of the type `encoded_id_private.form`.
fn row(entity: &Declaration, form: &DeclaredForm) -> String {
    let (before, after) =
        form.template().and_then(|template| template.split_once("{}")).unwrap_or_default();
    let (digest, before) = match form.text("prefix") {
        // The tweak is the digest's bytes in the order of the hash.
        Some(prefix) => (digest(&form.name).swap_bytes(), format!("{} || '_'", literal(prefix))),
        None => (digest(&form.name), literal(before)),
    };
    let keys = match entity.keys.up_to(form.max_key).bounds() {
        _ if entity.keys.parts.is(KeyKind::Uuid) => "NULL, NULL".into(),
        (least, greatest) => format!("'{least}', '{}'", greatest.min(i64::MAX.into())),
    };
    format!(
        "ROW(x'{digest:016x}'::bigint, {before}, {}, {}, {keys})::encoded_id_private.form",
        literal(after),
        form.options.contains_key("caseless"),
    )
}
