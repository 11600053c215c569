//! One column's cells, from their old bytes to their new ones.

use std::convert::Infallible;
use std::io::Read;
use std::ops::Range;

use encoded_id::catalog::Entry;

use super::records::{inside_quotes, value};
use super::report::Report;
use super::source::Source;
use super::spreadsheet;
use crate::batch::{Batch, Direction};

pub struct Column<'a> {
    pub name: &'a str,
    pub index: usize,
    entry: Entry,
    direction: Direction,
    verbatim: bool,
    /// Each by its place among the edits.
    waiting: Batch<usize>,
}

/// A cell, and what takes its place.
pub struct Edit {
    pub row: usize,
    pub column: usize,
    pub old: Range<usize>,
    /// A range of `Edits::text`, or why the cell is left empty.
    pub new: Result<Range<usize>, String>,
}

/// The changes to some rows, in the file's order.
pub struct Edits {
    pub list: Vec<Edit>,
    pub text: Vec<u8>,
    pub separator: Option<u8>,
    pub for_spreadsheet: bool,
}

impl<'a> Column<'a> {
    pub fn new(name: &'a str, entry: Entry, direction: Direction) -> Self {
        Self {
            name,
            index: 0,
            entry,
            direction,
            verbatim: direction.reads_string_keys(entry),
            waiting: Batch::default(),
        }
    }

    /// Takes the cell of `edit`, unless it is empty. Says whether there is room for more.
    #[inline]
    pub fn take(
        &mut self,
        mut edit: Edit,
        bytes: &[u8],
        edits: &mut Edits,
        report: &mut Report<'_>,
    ) -> bool {
        let value = value(&bytes[edit.old.clone()]);
        let value = match spreadsheet::unmarked(&value) {
            _ if !self.verbatim => self.direction.tidy(self.entry, &value),
            Some(unmarked) if edits.for_spreadsheet => unmarked,
            Some(_) => {
                report.warn_once(edit.row, "a key starts with an apostrophe; if --spreadsheet put it there, give that flag again");
                &value
            }
            None => &value,
        };
        if value.is_empty() {
            return true;
        }
        let is_integer = self.direction == Direction::Encode && self.entry.key_type().is_integer();
        let value = match spreadsheet::damage(value) {
            Some(cause) => Err(cause),
            None if is_integer => spreadsheet::whole(value),
            None => Ok(value),
        };
        let has_room = value.map(|value| self.waiting.push(edits.list.len(), value));
        edit.new = has_room.map(|_| 0..0).map_err(str::to_owned);
        edits.list.push(edit);
        has_room.unwrap_or(true)
    }

    /// Completes the edits of the cells that it took.
    pub fn convert(
        &mut self,
        source: &Source<impl Read>,
        edits: &mut Edits,
        report: &mut Report<'_>,
    ) {
        let Ok(()) =
            self.waiting.convert::<Infallible>(self.entry, self.direction, |place, result| {
                edits.list[place].new = match result {
                    Ok(text) => edits.write(place, text, source, report),
                    Err(refusal) => Err(refusal.to_string()),
                };
                Ok(())
            });
    }
}

impl Edits {
    #[inline]
    fn write(
        &mut self,
        place: usize,
        text: &str,
        source: &Source<impl Read>,
        report: &mut Report<'_>,
    ) -> Result<Range<usize>, String> {
        let (edit, start) = (&self.list[place], self.text.len());
        let bytes = source
            .encode(text)
            .ok_or("the key has a character that Windows-1252 lacks; save the file as UTF-8")?;
        // A file of one column may be read with any separator.
        let is_special = |&byte: &u8| {
            matches!(byte, b'"' | b'\r' | b'\n')
                || self.separator.map_or(b",;\t".contains(&byte), |own| own == byte)
        };
        let is_quoted = inside_quotes(&source.bytes[edit.old.clone()]).is_some()
            || bytes.iter().any(is_special);
        if !self.for_spreadsheet && spreadsheet::is_formula(text) {
            report.warn_once(edit.row, "a spreadsheet would run this cell as a formula; --spreadsheet writes such cells as text");
        }

        self.text.extend(is_quoted.then_some(b'"'));
        self.text.extend((self.for_spreadsheet && spreadsheet::needs_mark(text)).then_some(b'\''));
        if is_quoted {
            self.text.extend(
                bytes
                    .iter()
                    .flat_map(|&byte| std::iter::repeat_n(byte, 1 + usize::from(byte == b'"'))),
            );
            self.text.push(b'"');
        } else {
            self.text.extend_from_slice(&bytes);
        }
        Ok(start..self.text.len())
    }
}
