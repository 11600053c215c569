//! Options as text, written as in an attribute: `name = "Scheme", max_key = 100, padded`.

use std::fmt::{self, Display, Write};

pub enum OptionLiteral {
    Flag,
    Text(String),
    Integer(u64),
}

/// A string in quotes, on one line.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        // `Debug` would do, but what it escapes changes with the version of Unicode.
        for c in self.0.chars() {
            match c {
                '"' | '\\' => write!(f, "\\{c}")?,
                _ if c.is_control() => write!(f, "{}", c.escape_unicode())?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}

/// Parses Rust's syntax, such as `16_777_215` or `0xff`, so that a `max_key` can be pasted.
pub fn integer(text: &str) -> Result<u64, std::num::ParseIntError> {
    let digits = text.replace('_', "");
    digits.strip_prefix("0x").map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16))
}

pub fn split(text: &str) -> Result<Vec<(&str, OptionLiteral)>, String> {
    let (mut rest, mut options) = (text.trim_ascii(), Vec::<(&str, OptionLiteral)>::new());
    while !rest.is_empty() {
        let (name, after) = word(rest);
        if name.is_empty() || name.len() > 32 || options.len() > 32 {
            return Err("expected the name of an option".into());
        }
        if options.iter().any(|(earlier, _)| *earlier == name) {
            return Err(format!("`{name}` is given twice"));
        }
        let (value, after) = match after.trim_ascii_start().strip_prefix('=') {
            Some(value) => literal(value.trim_ascii_start())
                .ok_or_else(|| format!("`{name}` needs a string in quotes, or an integer"))?,
            None => (OptionLiteral::Flag, after),
        };
        options.push((name, value));
        rest = match after.trim_ascii_start() {
            "" => "",
            after => after
                .strip_prefix(',')
                .ok_or_else(|| format!("expected `,` after `{name}`"))?
                .trim_ascii_start(),
        };
    }
    Ok(options)
}

/// The letters, digits and underscores that `text` starts with, and the rest.
pub fn word(text: &str) -> (&str, &str) {
    let (bytes, mut len) = (text.as_bytes(), 0);
    while len < bytes.len() && matches!(bytes[len], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_')
    {
        len += 1;
    }
    text.split_at(len)
}

fn literal(text: &str) -> Option<(OptionLiteral, &str)> {
    let Some(mut rest) = text.strip_prefix('"') else {
        let (digits, rest) = word(text);
        return Some((OptionLiteral::Integer(integer(digits).ok()?), rest));
    };
    let mut value = String::new();
    loop {
        // By hand, as the derive runs unoptimized and reads every line of the lock.
        let (bytes, mut len) = (rest.as_bytes(), 0);
        while len < bytes.len() && !matches!(bytes[len], b'"' | b'\\') {
            len += 1;
        }
        value.push_str(&rest[..len]);
        rest = match &bytes[len..] {
            [b'"', ..] => return Some((OptionLiteral::Text(value), &rest[len + 1..])),
            [_, escaped @ (b'"' | b'\\'), ..] => {
                value.push(char::from(*escaped));
                &rest[len + 2..]
            }
            [_, escaped @ (b'n' | b't'), ..] => {
                value.push(if *escaped == b'n' { '\n' } else { '\t' });
                &rest[len + 2..]
            }
            [_, b'u', b'{', ..] => {
                let (hex, rest) = rest[len + 3..].split_once('}')?;
                value.push(char::from_u32(u32::from_str_radix(hex, 16).ok()?)?);
                rest
            }
            _ => return None,
        };
    }
}
