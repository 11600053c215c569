//! Finds the cells of a record, and leaves its bytes as they are.
//!
//! The `csv` crate gives a cell's value but not its place, so it cannot keep a file's quoting.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::ops::Range;

pub const MAX_ROW: usize = 1 << 20;

pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The separators to try if the file has no `sep=` line.
pub const SEPARATORS: [u8; 4] = *b",;\t|";

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CsvStyle {
    /// `None` for a file of one column.
    pub separator: Option<u8>,
    pub quoting: Quoting,
}

impl CsvStyle {
    /// PostgreSQL's `COPY` and sqlite3 write tabs and pipes without quoting.
    #[inline]
    pub fn is_often_unquoted(self) -> bool {
        matches!(self.separator, Some(b'\t' | b'|'))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    /// `"5"" disk"`, as in RFC 4180.
    Doubled,
    /// `"5\" disk"`, as MySQL writes it. Only used to tell that a row has two readings.
    Backslash,
    /// Quotes are data.
    None,
}

pub enum BrokenRow {
    TooLong,
    Unclosed,
}

impl Display for BrokenRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooLong => {
                "the record is longer than 1 MiB; it may have a quote that is not closed"
            }
            Self::Unclosed => {
                "a quote is not closed; if quotes are data in this file, pass --no-quote"
            }
        })
    }
}

#[derive(Clone, Copy)]
pub struct RowReader<'a> {
    pub bytes: &'a [u8],
    /// Where the next record starts.
    pub at: usize,
    pub style: CsvStyle,
    /// Whether the file ends with `bytes`.
    pub is_last: bool,
}

impl RowReader<'_> {
    /// Fills `cells` with those of the next record, quotes included. False if no whole one is left.
    #[inline]
    pub fn next(&mut self, cells: &mut Vec<Range<usize>>) -> Result<bool, BrokenRow> {
        cells.clear();
        let end = if self.at < self.bytes.len() { self.scan(cells)? } else { None };
        if end.unwrap_or(self.bytes.len()) - self.at > MAX_ROW {
            return Err(BrokenRow::TooLong);
        }
        self.at = end.unwrap_or(self.at);
        Ok(end.is_some())
    }

    /// As `next`, but past a byte-order mark. Where files are joined, each header may have one.
    pub fn next_header(&mut self, cells: &mut Vec<Range<usize>>) -> Result<bool, BrokenRow> {
        if self.bytes[self.at..].starts_with(BYTE_ORDER_MARK) {
            self.at += BYTE_ORDER_MARK.len();
        }
        self.next(cells)
    }

    #[inline]
    fn scan(&self, cells: &mut Vec<Range<usize>>) -> Result<Option<usize>, BrokenRow> {
        let CsvStyle { separator, quoting } = self.style;
        let (bytes, separator, mut start) = (self.bytes, separator.unwrap_or(b'\n'), self.at);
        let cell_end = |from: usize| {
            let len = bytes[from..]
                .iter()
                .position(|&byte| byte == separator || byte == b'\n' || byte == b'\r');
            len.map_or(bytes.len(), |len| from + len)
        };
        loop {
            let is_padding = |&&byte: &&u8| byte == b' ' && separator != b' ';
            let first = start + bytes[start..].iter().take_while(is_padding).count();
            let end = if bytes.get(first) == Some(&b'"') && quoting != Quoting::None {
                let Some(closed) = quoting.closing_quote(bytes, first) else {
                    return if self.is_last { Err(BrokenRow::Unclosed) } else { Ok(None) };
                };
                let end = cell_end(closed);
                // Most likely that quote opens a later row's cell, and the rows between would go out as they are.
                if !bytes[closed..end].trim_ascii().is_empty()
                    && bytes[first..closed].iter().any(|byte| b"\r\n".contains(byte))
                {
                    return Err(BrokenRow::Unclosed);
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

impl Quoting {
    /// Just past the quote that closes the one at `open`.
    #[inline]
    fn closing_quote(self, bytes: &[u8], open: usize) -> Option<usize> {
        let escape = if self == Self::Backslash { b'\\' } else { b'"' };
        let mut at = open + 1;
        loop {
            at += bytes.get(at..)?.iter().position(|&byte| byte == b'"' || byte == escape)?;
            if bytes[at] == b'"' && bytes.get(at + 1) != Some(&b'"') {
                return Some(at + 1);
            }
            at += 2;
        }
    }

    /// What is between a cell's quotes, if it has them.
    #[inline]
    pub fn inside(self, cell: &[u8]) -> Option<&[u8]> {
        let inside = cell.trim_ascii().strip_prefix(b"\"")?.strip_suffix(b"\"")?;
        (self != Self::None).then_some(inside)
    }

    /// A cell's text. Bytes that are not UTF-8 are Windows-1252.
    #[inline]
    pub fn text(self, cell: &[u8]) -> Cow<'_, str> {
        let quoted = self.inside(cell);
        let bytes = quoted.unwrap_or(cell);
        let text = str::from_utf8(bytes).map_or_else(
            |_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
            Cow::Borrowed,
        );
        if quoted.is_some() && text.contains('"') {
            text.replace("\"\"", "\"").into()
        } else {
            text
        }
    }
}
