//! `typescript`: a module with a branded type and a check for each entity.

mod identifiers;

use std::io::{self, Write};

use encoded_id::catalog::{Entry, KeyType};
use encoded_id_core::encoded::MAX_LEN;

use self::identifiers::Identifiers;
use crate::Result;
use crate::flags::UsageError;
use crate::lock_flags::LockFlags;
use crate::name::{EntityName, distinct};

pub fn run(names: &[EntityName], lock: &LockFlags, out: &mut impl Write) -> Result<()> {
    let Some(catalog) = lock.catalog()? else {
        let advice = "the types come from a lock; run `encoded-id lock` first, or pass --lock FILE";
        return Err(UsageError(advice.into()).into());
    };
    let entries: Vec<_> = match &*distinct(names) {
        [] => catalog.iter().collect(),
        names => names.iter().map(|name| catalog.get(&name.text)).collect::<Result<_, _>>()?,
    };
    let identifiers = Identifiers::of_each(entries.iter().map(Entry::name))?;

    writeln!(
        out,
        "// Written by `encoded-id typescript`. Run it again when encoded-id.lock changes."
    )?;
    for (entry, identifiers) in entries.iter().zip(&identifiers) {
        write_entity(entry, identifiers, out)?;
    }
    writeln!(out, "\n/** Types a catalog of the npm package, as in `load<Entities>(path)`. */")?;
    writeln!(out, "export interface Entities {{")?;
    for (entry, Identifiers { ty, .. }) in entries.iter().zip(&identifiers) {
        let (name, [key, input]) = (literal(entry.name()), key_types(entry));
        writeln!(out, "  {name}: {{ id: {ty}; key: {key}; input: {input} }};")?;
    }
    writeln!(out, "}}\n\n/** Any string but an id. */")?;
    Ok(writeln!(out, "export type KeyText = string & {{ readonly __entity?: never }};")?)
}

/// The brand is the one that the `ts-rs` feature gives.
fn write_entity(entry: &Entry, identifiers: &Identifiers, out: &mut impl Write) -> io::Result<()> {
    let Identifiers { ty, check, pattern } = identifiers;
    let (name, source) = (literal(entry.name()), literal(&entry.__pattern()));
    writeln!(
        out,
        r#"
export type {ty} = string & {{ readonly __entity: {name} }};
export const {pattern}: RegExp = /* @__PURE__ */ new RegExp({source}, "u");
/** Tests only the shape of `text`. The server may still refuse it. */
export function {check}(text: unknown): text is {ty} {{
  return typeof text === "string" && text.length <= {MAX_LEN} && {pattern}.test(text);
}}"#
    )
}

/// What `decode` gives, and what `encode` takes.
fn key_types(entry: &Entry) -> [String; 2] {
    let parts: Vec<_> = entry.part_types().into_iter().map(part_types).collect();
    let list = |index: usize| parts.iter().map(|part| part[index]).collect::<Vec<_>>().join(", ");
    match entry.key_type() {
        KeyType::Tuple => [format!("[{}]", list(0)), format!("readonly [{}]", list(1))],
        _ => [list(0), list(1)],
    }
}

fn part_types(ty: KeyType) -> [&'static str; 2] {
    const INTEGER: &str = "number | bigint | KeyText";
    match ty {
        KeyType::I16 | KeyType::I32 | KeyType::U32 => ["number", INTEGER],
        KeyType::I64 | KeyType::U64 => ["bigint", INTEGER],
        KeyType::ObjectId => ["string", "KeyText | { toHexString(): string }"],
        _ => ["string", "KeyText"],
    }
}

/// A string literal in printable ASCII, so that no text can end it or the `<script>` around it.
fn literal(text: &str) -> String {
    let escape = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ (b'"' | b'\\')) => format!("\\{}", char::from(byte)),
        Ok(byte @ b' '..=b'~') if byte != b'<' => char::from(byte).into(),
        _ => format!("\\u{unit:04x}"),
    };
    format!("\"{}\"", text.encode_utf16().map(escape).collect::<String>())
}
