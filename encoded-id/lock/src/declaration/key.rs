//! A key type as text: `i32`, or a tuple such as `(i32, String)`.

use encoded_id_core::key::{KeyParts, MAX_PARTS, PartType};

use super::words::choose;

pub fn key_type(text: &str) -> Result<KeyParts, String> {
    let part = |name: &str| {
        PartType::ALL.iter().copied().find(|ty| ty.name() == name).ok_or_else(|| {
            let names: Vec<_> = PartType::ALL.iter().map(|ty| ty.name()).collect();
            format!("unknown `key`; {}", choose(name, &names))
        })
    };
    let Some(inner) = text.strip_prefix('(').and_then(|text| text.strip_suffix(')')) else {
        return part(text).map(KeyParts::one);
    };
    let names: Vec<_> = inner.trim().split_terminator(',').map(str::trim).collect();
    check_part_count(names.len())?;
    Ok(KeyParts::new(&names.into_iter().map(part).collect::<Result<Vec<_>, _>>()?))
}

/// Checks how many parts a tuple has.
pub fn check_part_count(count: usize) -> Result<(), String> {
    let remedy = match count {
        2..=MAX_PARTS => return Ok(()),
        0 | 1 => "write a single key without parentheses or a comma",
        _ => "give the table a key of its own",
    };
    Err(format!("a tuple has 2 to {MAX_PARTS} parts, and this has {count}; {remedy}"))
}
