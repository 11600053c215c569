//! What `scan` writes for an id.

use std::io::{self, Write};

use encoded_id::catalog::Key;

use super::escaped::Escaped;
use super::place::Place;

pub fn write_row(
    place: &Place,
    id: &str,
    entity: &str,
    key: &Key,
    out: &mut impl Write,
) -> io::Result<()> {
    // A tuple is JSON already, and stays so.
    let escape = if matches!(key, Key::Text(_)) { Escaped::json } else { Escaped::controls };
    let (id, entity) = (Escaped::controls(id), Escaped::controls(entity));
    key.with_text(|key| writeln!(out, "{place}\t{id}\t{entity}\t{}", escape(key)))
}

/// The id may have stood in a JSON string, which this leaves valid.
pub fn replacement(entity: &str, key: &Key) -> String {
    key.with_text(|key| format!("{}:{}", Escaped::json(entity), Escaped::json(key)))
}
