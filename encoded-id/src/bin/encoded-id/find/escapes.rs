//! Reads text through what a URL, JSON or a terminal does to it.

use std::char::REPLACEMENT_CHARACTER;
use std::iter;

/// A URL in the query of another URL is percent-encoded twice.
pub const MAX_PERCENT_DEPTH: usize = 2;

/// The characters of a text. It skips colours, and reads `\/`, `\"`, `\\` and numeric escapes.
/// Bytes that are not UTF-8 read as U+FFFD.
pub struct Unescaped<'a> {
    /// What is left to read.
    pub rest: &'a [u8],
    /// How many times to undo percent-encoding.
    percent_depth: usize,
    /// Whether it has undone any. From there on, a `+` is a space, as in a query.
    is_in_query: bool,
}

impl<'a> Unescaped<'a> {
    pub fn new(text: &'a [u8], percent_depth: usize) -> Self {
        Self { rest: text, percent_depth, is_in_query: false }
    }

    pub fn is_at_colour(&self) -> bool {
        colour(self.rest).is_some()
    }

    fn byte(&mut self) -> Option<u8> {
        let (byte, rest) = first_byte(self.rest, self.percent_depth)?;
        let is_escaped = rest.len() + 1 < self.rest.len();
        (self.rest, self.is_in_query) = (rest, self.is_in_query || is_escaped);
        Some(if byte == b'+' && self.is_in_query && !is_escaped { b' ' } else { byte })
    }

    /// Also reads `\xC3` and `\303`, which nginx, Apache and C write for a byte that is not ASCII.
    fn logged_byte(&mut self) -> Option<u8> {
        let escaped = self.attempt(|text| {
            match (text.skip_backslashes().then(|| text.byte())??, text.byte()?, text.byte()?) {
                (b'x', high, low) => number(&[high, low], 16),
                (high @ (b'2' | b'3'), middle, low) => number(&[high, middle, low], 8),
                _ => None,
            }
        });
        escaped.map(|byte| byte as u8).or_else(|| self.byte())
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

    /// JSON in JSON has several where it means one. The limit keeps a long run from being slow.
    fn skip_backslashes(&mut self) -> bool {
        iter::from_fn(|| self.skip(b'\\').then_some(())).take(16).count() > 0
    }

    /// What follows a backslash.
    fn escape(&mut self) -> char {
        self.skip_backslashes();
        let escaped = self.attempt(|text| match text.byte()? {
            byte @ (b'/' | b'"') => Some(byte.into()),
            // Rust's `Debug` writes `\u{301}`, and Python's `ascii` writes `\U0001f600`.
            b'u' if text.skip(b'{') => text.code_point(7),
            b'U' => text.code_point(8),
            b'u' => text.utf16(),
            _ => None,
        });
        escaped.unwrap_or('\\')
    }

    /// Reads `len` hex digits, or fewer and a `}`.
    fn code_point(&mut self, len: usize) -> Option<char> {
        let digits = iter::from_fn(|| self.byte()).take(len).take_while(|&byte| byte != b'}');
        char::from_u32(number(&digits.collect::<Vec<_>>(), 16)?)
    }

    fn utf16(&mut self) -> Option<char> {
        let first = self.code_unit()?;
        char::from_u32(first.into()).or_else(|| {
            self.skip_backslashes();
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
            *byte = self.logged_byte()?;
        }
        str::from_utf8(bytes).ok()?.chars().next()
    }
}

impl Iterator for Unescaped<'_> {
    type Item = char;

    #[inline]
    fn next(&mut self) -> Option<char> {
        if let [byte, rest @ ..] = self.rest
            && !matches!(byte, b'%' | b'+' | b'\\' | 0x1b | 0x80..)
        {
            self.rest = rest;
            return Some(char::from(*byte));
        }
        while let Some(colour) = colour(self.rest) {
            self.rest = &self.rest[colour.len()..];
        }
        Some(match self.logged_byte()? {
            b'\\' => self.escape(),
            first @ 0x80.. => {
                self.attempt(|text| text.utf8(first)).unwrap_or(REPLACEMENT_CHARACTER)
            }
            byte => byte.into(),
        })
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

pub fn is_parameter(byte: &u8) -> bool {
    matches!(byte, b'0'..=b'9' | b':' | b';' | b'?')
}

pub fn number(digits: &[u8], radix: u32) -> Option<u32> {
    digits
        .iter()
        .try_fold(0, |number, &digit| Some(number * radix + char::from(digit).to_digit(radix)?))
}
