//! `sql --dialect postgres`.

use std::io::{self, Write};

use encoded_id::catalog::Catalog;
use encoded_id::migration::FormatKind;
use encoded_id_core::key::{KeyRange, PartType};
use encoded_id_lock::declaration::{Declaration, DeclaredForm, FormOptions, digest};

use crate::flags::UsageError;
use crate::lock_flags::LockFlags;
use crate::name::{EntityName, distinct};
use crate::{Result, lock};

/// Each function has its own list of the entity names. If it called a helper for them, restoring a
/// dump with an index on the function would depend on the search path.
const FUNCTIONS: &str = include_str!("postgres.sql");

pub fn run(names: &[EntityName], lock: &LockFlags, out: &mut impl Write) -> Result<()> {
    let (mut entities, mut left_out) = (Vec::new(), Vec::new());
    for entity in declarations(names, lock)? {
        let (name, format) = (entity.name(), entity.forms[0].format);
        if format != FormatKind::Xor {
            left_out.push(format!("{name:?}, which is `{format}`"));
            continue;
        }
        let others = entity.forms.iter().filter(|form| mask(form).is_none());
        left_out.extend(others.map(|form| format!("the older `{}` ids of {name:?}", form.format)));
        entities.push(entity);
    }
    for what in left_out {
        writeln!(io::stderr(), "left out: {what}")?;
        writeln!(out, "-- Left out: {what}")?;
    }
    if entities.is_empty() {
        return Err("there is no `xor` entity, and SQL has no other format".into());
    }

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
    let functions =
        FUNCTIONS.replace("        -- emitted", &emitted).replace("        -- read", &read);
    Ok(out.write_all(functions.as_bytes())?)
}

fn declarations(names: &[EntityName], flags: &LockFlags) -> Result<Vec<Declaration>> {
    let names = distinct(names);
    let Some(path) = flags.path()? else {
        if names.is_empty() {
            return Err(UsageError(
                "there is no lock here; give each entity's NAME, or --lock".into(),
            )
            .into());
        }
        flags.warn_of_plain_xor();
        let keys = KeyRange::of(PartType::I64);
        let plain = |name: &EntityName| Declaration {
            keys,
            forms: vec![FormOptions::default().current(&name.text)],
        };
        return Ok(names.into_iter().map(plain).collect());
    };
    let catalog = Catalog::open(&path)?;
    names.iter().try_for_each(|name| catalog.get(&name.text).map(drop))?;
    let is_wanted = |entity: &Declaration| {
        names.is_empty() || names.iter().any(|name| name.text == entity.name())
    };
    Ok(lock::open(&path)?
        .records
        .into_values()
        .filter_map(|record| record.live)
        .filter(is_wanted)
        .collect())
}

/// What a key is XORed with, which for `raw` is null. `None` for a format that SQL lacks.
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

/// Escapes all but letters and digits, so that a name can end neither its string nor the
/// function's body, whatever the client's encoding and settings.
fn literal(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return format!("'{text}'");
    }
    let escape = |c: char| {
        if c.is_ascii_alphanumeric() { c.into() } else { format!("\\U{:08x}", u32::from(c)) }
    };
    format!("E'{}'", text.chars().map(escape).collect::<String>())
}
