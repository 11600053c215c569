//! What stands before a place in a text, read backwards through escapes and colours.

use std::char::REPLACEMENT_CHARACTER;

use super::escapes::{is_parameter, number};

const ESC: char = '\x1b';

/// How many bytes before a place can matter. A colour code can have dozens.
pub const LOOK_BACK: usize = 128;

#[derive(Clone, Copy)]
pub struct Previous {
    /// The character that a reader sees there, such as `"` for `%22`. It is a space for any gap,
    /// such as the start of the text or a move of the cursor.
    pub char: char,
    /// Whether a colour starts or ends after that character.
    pub is_recoloured: bool,
}

impl Previous {
    pub fn at(text: &[u8], at: usize) -> Self {
        let (mut text, mut is_recoloured) = (&text[at.saturating_sub(LOOK_BACK)..at], false);
        loop {
            let (last, rest) = split_last_char(text).unwrap_or((' ', text));
            match last.is_ascii_alphabetic().then(|| before_terminal_code(rest)).flatten() {
                Some(rest) if matches!(last, 'm' | 'K') => (text, is_recoloured) = (rest, true),
                Some(_) => return Self { char: ' ', is_recoloured },
                None => return Self { char: last, is_recoloured },
            }
        }
    }
}

/// `text` without the `ESC[1;32` or the `ESC(` at its end.
fn before_terminal_code(text: &[u8]) -> Option<&[u8]> {
    let parameters = text.iter().rev().take_while(|byte| is_parameter(byte)).count();
    let ('[' | '(', rest) = split_last_char(&text[..text.len() - parameters])? else { return None };
    let (ESC, rest) = split_last_char(rest)? else { return None };
    Some(rest)
}

fn split_last_char(text: &[u8]) -> Option<(char, &[u8])> {
    if let [rest @ .., last @ (b' '..=b'/' | b':'..=b'@' | b'\n')] = text {
        return Some((char::from(*last), rest));
    }
    // The escapes of JSON, of Rust's `Debug`, of C and of rsyslog, and how `cat -v` shows ESC.
    let numeric = [("\\u", 4, 16), ("\\x", 2, 16), ("\\", 3, 8), ("#0", 2, 8)];
    let spaces =
        ["\\n", "\\r", "\\t", "\\v", "\\f", "\\0", "%5Cn", "\\b", "\\a"].map(|name| (name, ' '));
    let spellings_of_esc = ["\\e", "\\u{1b}", "^["].map(|name| (name, ESC));
    // `%2520` is a space that was encoded twice.
    let percent = [("%", 2, 16), ("%25", 2, 16), ("%2525", 2, 16)];
    for (start, len, radix) in percent.into_iter().chain(numeric) {
        if let Some((rest, digits)) = text.split_at_checked(text.len().wrapping_sub(len))
            && let Some(rest) = rest.strip_suffix(start.as_bytes())
            && let Some(code) = number(digits, radix)
        {
            // Only `\u` gives a whole character. The others give one byte of it.
            let is_whole = code < 0x80 || len == 4;
            let c = char::from_u32(code).filter(|_| is_whole);
            return Some((c.unwrap_or(REPLACEMENT_CHARACTER), rest));
        }
    }
    for (name, c) in spaces.into_iter().chain(spellings_of_esc) {
        if let Some(rest) = text.strip_suffix(name.as_bytes()) {
            return Some((c, rest));
        }
    }
    let chunk = text[text.len().saturating_sub(4)..].utf8_chunks().last()?;
    Some(match (chunk.valid().chars().next_back(), chunk.invalid()) {
        (Some(c), []) => (c, &text[..text.len() - c.len_utf8()]),
        _ => (REPLACEMENT_CHARACTER, &text[..text.len() - 1]),
    })
}
