//! Reads text through what a URL, JSON or a terminal does to it.

use std::char::REPLACEMENT_CHARACTER;

const ESC: char = '\x1b';

/// A URL in the query of another URL is percent-encoded twice.
pub const MAX_PERCENT_DEPTH: usize = 2;

/// The characters of a text. It skips colours, and reads `\/`, `\"`, `\\` and `\uXXXX`. Bytes that
/// are not UTF-8 read as U+FFFD.
pub struct Unescaped<'a> {
    /// What is left to read.
    pub rest: &'a [u8],
    /// How many times to undo percent-encoding.
    percent_depth: usize,
    /// Whether it has yielded a `%`. If not, a greater depth would read the same.
    pub met_percent: bool,
}

impl<'a> Unescaped<'a> {
    pub fn new(text: &'a [u8], percent_depth: usize) -> Self {
        Self { rest: text, percent_depth, met_percent: false }
    }

    pub fn is_at_colour(&self) -> bool {
        colour(self.rest).is_some()
    }

    fn byte(&mut self) -> Option<u8> {
        let byte;
        (byte, self.rest) = first_byte(self.rest, self.percent_depth)?;
        Some(byte)
    }

    /// Runs `read`, and goes back if it fails.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let rest = self.rest;
        read(self).or_else(|| {
            self.rest = rest;
            None
        })
    }

    fn skip(&mut self, byte: u8) -> bool {
        self.attempt(|text| text.byte().filter(|&found| found == byte)).is_some()
    }

    /// What follows a backslash. JSON in JSON has more backslashes, which mean the same.
    fn escape(&mut self) -> char {
        while self.skip(b'\\') {}
        let escaped = self.attempt(|text| match text.byte()? {
            byte @ (b'/' | b'"') => Some(byte.into()),
            b'u' => text.utf16(),
            _ => None,
        });
        escaped.unwrap_or('\\')
    }

    fn utf16(&mut self) -> Option<char> {
        let first = self.code_unit()?;
        char::from_u32(first.into()).or_else(|| {
            while self.skip(b'\\') {}
            let second = self.skip(b'u').then(|| self.code_unit())??;
            char::decode_utf16([first, second]).next()?.ok()
        })
    }

    fn code_unit(&mut self) -> Option<u16> {
        let digits = [self.byte()?, self.byte()?, self.byte()?, self.byte()?];
        number(&digits, 16)?.try_into().ok()
    }

    fn utf8(&mut self, first: u8) -> Option<char> {
        let mut bytes = [first; 4];
        let bytes = bytes.get_mut(..first.leading_ones() as usize)?;
        for byte in &mut bytes[1..] {
            *byte = self.byte()?;
        }
        str::from_utf8(bytes).ok()?.chars().next()
    }
}

impl Iterator for Unescaped<'_> {
    type Item = char;

    #[inline]
    fn next(&mut self) -> Option<char> {
        while let Some(colour) = colour(self.rest) {
            self.rest = &self.rest[colour.len()..];
        }
        let c = match self.byte()? {
            b'\\' => self.escape(),
            first @ 0x80.. => {
                self.attempt(|text| text.utf8(first)).unwrap_or(REPLACEMENT_CHARACTER)
            }
            byte => byte.into(),
        };
        self.met_percent |= c == '%';
        Some(c)
    }
}

#[inline]
fn first_byte(text: &[u8], percent_depth: usize) -> Option<(u8, &[u8])> {
    let Some(depth) = percent_depth.checked_sub(1) else {
        return text.split_first().map(|(&byte, rest)| (byte, rest));
    };
    let decode = |rest| {
        let (high, rest) = first_byte(rest, depth)?;
        let (low, rest) = first_byte(rest, depth)?;
        Some((number(&[high, low], 16)? as u8, rest))
    };
    Some(match first_byte(text, depth)? {
        (b'%', rest) => decode(rest).unwrap_or((b'%', rest)),
        (b'+', rest) => (b' ', rest),
        other => other,
    })
}

/// The colour code that `text` starts with. grep follows each of its own with `ESC[K`.
#[inline]
pub fn colour(text: &[u8]) -> Option<&[u8]> {
    let rest = text.strip_prefix(b"\x1b[")?;
    let len = rest.iter().position(|byte| !is_parameter(byte))?;
    matches!(rest[len], b'm' | b'K').then(|| &text[..len + 3])
}

fn is_parameter(byte: &u8) -> bool {
    matches!(byte, b'0'..=b'9' | b':' | b';' | b'?')
}

/// The character that `text` ends with, so a space for `%20` and a line feed for `\n`. It is ESC
/// for a terminal's code, such as `ESC[32m`.
pub fn last_char(text: &[u8]) -> Option<char> {
    let (last, rest) = split_last_char(text)?;
    let parameters = rest.iter().rev().take_while(|byte| is_parameter(byte)).count();
    let ends_code = last.is_ascii_alphabetic()
        && matches!(split_last_char(&rest[..rest.len() - parameters]), Some(('[', rest))
            if matches!(split_last_char(rest), Some((ESC, _))));
    Some(if ends_code { ESC } else { last })
}

fn split_last_char(text: &[u8]) -> Option<(char, &[u8])> {
    // The escapes of JSON, of Rust's `Debug`, of C and of rsyslog, and how `cat -v` shows ESC.
    let numeric = [("\\u", 4, 16), ("\\x", 2, 16), ("\\", 3, 8), ("#0", 2, 8)];
    let named = [("\\n", '\n'), ("\\r", '\r'), ("\\t", '\t'), ("%5Cn", '\n')];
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
    for (name, c) in named.into_iter().chain(spellings_of_esc) {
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

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    digits
        .iter()
        .try_fold(0, |number, &digit| Some(number * radix + char::from(digit).to_digit(radix)?))
}
