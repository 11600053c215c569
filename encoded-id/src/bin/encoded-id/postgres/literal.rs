//! Users' text in SQL.

/// Escapes all but letters and digits, so that a name can end neither its string nor the
/// function's body, whatever the client's encoding and settings.
pub fn literal(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return format!("'{text}'");
    }
    let escape = |c: char| {
        if c.is_ascii_alphanumeric() { c.into() } else { format!("\\U{:08x}", u32::from(c)) }
    };
    format!("E'{}'", text.chars().map(escape).collect::<String>())
}
