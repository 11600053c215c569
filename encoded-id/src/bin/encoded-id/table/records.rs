//! Finds the cells of a record, and leaves its bytes as they are.
//!
//! The `csv` crate gives a cell's value but not its place, so it cannot keep a file's quoting.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::ops::Range;

pub const MAX_RECORD: usize = 1 << 20;

pub enum Broken {
    TooLong,
    Unclosed,
}

impl Display for Broken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooLong => {
                "the record is longer than 1 MiB; it may have a quote that is not closed"
            }
            Self::Unclosed => "a quote is not closed",
        })
    }
}

pub struct Records<'a> {
    pub bytes: &'a [u8],
    /// Where the next record starts.
    pub at: usize,
    /// `None` for a file of one column.
    pub separator: Option<u8>,
    /// Whether the file ends with `bytes`.
    pub is_last: bool,
}

impl Records<'_> {
    /// Fills `cells` with those of the next record, quotes included. False if no whole one is left.
    #[inline]
    pub fn next(&mut self, cells: &mut Vec<Range<usize>>) -> Result<bool, Broken> {
        cells.clear();
        let end = if self.at < self.bytes.len() { self.scan(cells)? } else { None };
        if end.unwrap_or(self.bytes.len()) - self.at > MAX_RECORD {
            return Err(Broken::TooLong);
        }
        self.at = end.unwrap_or(self.at);
        Ok(end.is_some())
    }

    #[inline]
    fn scan(&self, cells: &mut Vec<Range<usize>>) -> Result<Option<usize>, Broken> {
        let (bytes, separator, mut start) = (self.bytes, self.separator.unwrap_or(b'\n'), self.at);
        let cell_end = |from: usize| {
            let len = bytes[from..]
                .iter()
                .position(|&byte| byte == separator || byte == b'\n' || byte == b'\r');
            len.map_or(bytes.len(), |len| from + len)
        };
        loop {
            let first = start + bytes[start..].iter().take_while(|&&byte| byte == b' ').count();
            let end = if bytes.get(first) == Some(&b'"') {
                let Some(closed) = closing_quote(bytes, first) else {
                    return if self.is_last { Err(Broken::Unclosed) } else { Ok(None) };
                };
                let end = cell_end(closed);
                // Most likely that quote opens a later row's cell, and the rows between would go out as they are.
                if !bytes[closed..end].trim_ascii().is_empty()
                    && bytes[first..closed].iter().any(|byte| b"\r\n".contains(byte))
                {
                    return Err(Broken::Unclosed);
                }
                end
            } else {
                cell_end(first)
            };
            cells.push(start..end);
            match bytes[end..] {
                [] | [b'\r'] if !self.is_last => return Ok(None),
                [] => return Ok(Some(end)),
                [b'\r', b'\n', ..] => return Ok(Some(end + 2)),
                [b'\r' | b'\n', ..] => return Ok(Some(end + 1)),
                _ => start = end + 1,
            }
        }
    }
}

/// Just past the quote that closes the one at `open`.
#[inline]
fn closing_quote(bytes: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    loop {
        at += bytes[at..].iter().position(|&byte| byte == b'"')? + 1;
        if bytes.get(at) != Some(&b'"') {
            return Some(at);
        }
        at += 1;
    }
}

/// What is between a cell's quotes, if it has them.
#[inline]
pub fn inside_quotes(cell: &[u8]) -> Option<&[u8]> {
    cell.trim_ascii().strip_prefix(b"\"")?.strip_suffix(b"\"")
}

/// A cell's value. Bytes that are not UTF-8 are Windows-1252.
#[inline]
pub fn value(cell: &[u8]) -> Cow<'_, str> {
    let quoted = inside_quotes(cell);
    let bytes = quoted.unwrap_or(cell);
    let text = str::from_utf8(bytes).map_or_else(
        |_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
        Cow::Borrowed,
    );
    if quoted.is_some() && text.contains('"') { text.replace("\"\"", "\"").into() } else { text }
}
