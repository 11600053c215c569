//! `sql --dialect postgres`.

use crate::name::{Name, distinct};

/// Each function has the names in it. Were it to call a helper, restoring a dump with an index on
/// it would depend on the search path.
const FUNCTIONS: &str = include_str!("postgres.sql");

pub fn functions(names: &[Name]) -> String {
    let arms = distinct(names).into_iter().map(|name| {
        format!("        WHEN {} THEN x'{:016x}'::bigint", literal(&name.text), name.digest)
    });
    FUNCTIONS.replace("        -- names", &arms.collect::<Vec<_>>().join("\n"))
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
