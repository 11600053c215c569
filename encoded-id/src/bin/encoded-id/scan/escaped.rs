//! A key is a user's text, so it must not end its field or its line.

use std::fmt::{self, Display, Write};

/// Displays a text with JSON's escapes for control characters and line breaks.
pub struct Escaped<'a> {
    text: &'a str,
    /// Whether `"` and `\` are escaped too.
    is_json: bool,
}

impl Escaped<'_> {
    pub fn controls(text: &str) -> Escaped<'_> {
        Escaped { text, is_json: false }
    }

    pub fn json(text: &str) -> Escaped<'_> {
        Escaped { text, is_json: true }
    }
}

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.text.bytes().all(|byte| matches!(byte, b' '..=b'~') && !b"\"\\".contains(&byte)) {
            return f.write_str(self.text);
        }
        self.text.chars().try_for_each(|c| match c {
            '\t' | '\n' | '\r' => c.escape_default().fmt(f),
            '"' | '\\' if self.is_json => c.escape_default().fmt(f),
            '\0'..' ' | '\x7f'..='\u{9f}' | '\u{2028}' | '\u{2029}' => {
                write!(f, "\\u{:04x}", c as u32)
            }
            _ => f.write_char(c),
        })
    }
}
