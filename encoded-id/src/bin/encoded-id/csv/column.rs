//! Reads and converts the cells of one named column.

use std::convert::Infallible;
use std::io::Read;
use std::ops::Range;

use encoded_id::catalog::Entry;

use super::column_name::ColumnName;
use super::edits::Edits;
use super::input::Input;
use super::options::CsvOptions;
use super::reporter::Reporter;
use super::spreadsheet;
use crate::batch::{Batch, Direction};

/// What databases, R and pandas write for a missing value.
const USUAL_NULLS: [&str; 8] = ["NULL", "null", "\\N", "NA", "NaN", "nan", "None", "<NA>"];

pub struct CsvColumn<'a> {
    pub name: ColumnName<'a>,
    pub index: usize,
    pub direction: Direction,
    /// Whether its cells are string keys. Any text can be one, so no cell stands out as wrong.
    pub takes_any_text: bool,
    entry: Entry,
    options: &'a CsvOptions<'a>,
    waiting: Batch<WaitingCell>,
}

#[derive(Clone, Copy, Default)]
struct WaitingCell {
    edit: usize,
    looks_null: bool,
}

/// What a cell's text is, when read as a value of some column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CellContent {
    /// Empty, or a `--null`.
    Nothing,
    /// A key for `--encode`, or an id for `--decode`.
    Convertible,
    Other,
}

impl<'a> CsvColumn<'a> {
    pub fn new(
        name: &'a str,
        entry: Entry,
        direction: Direction,
        options: &'a CsvOptions<'a>,
    ) -> Self {
        Self {
            name: ColumnName::new(name),
            index: 0,
            direction,
            takes_any_text: direction.reads_string_keys(entry),
            entry,
            options,
            waiting: Batch::default(),
        }
    }

    pub fn content(&self, text: &str) -> CellContent {
        let converts = |value| match self.direction {
            Direction::Encode => self.entry.parse_key(value).is_ok(),
            Direction::Decode => self.entry.decode(value).is_ok(),
        };
        match self.value(text) {
            Ok(None) => CellContent::Nothing,
            Ok(Some(value)) if converts(value) => CellContent::Convertible,
            // Without `--null` this is a bad cell, but no sign of a header or a moved key.
            Ok(Some(value)) if USUAL_NULLS.contains(&value) => CellContent::Nothing,
            _ => CellContent::Other,
        }
    }

    /// Whether a cell with this content shows that its row is data. A string key does not, as any
    /// text is one.
    pub fn proves_data(&self, content: CellContent) -> bool {
        content == CellContent::Convertible && !self.takes_any_text
    }

    /// The key or id in a cell's text, without what a spreadsheet or a person put around it.
    #[inline]
    fn value<'t>(&self, text: &'t str) -> Result<Option<&'t str>, &'static str> {
        let value = match spreadsheet::unmarked(text) {
            _ if !self.takes_any_text => self.direction.tidy(self.entry, text),
            Some(unmarked) if self.options.for_spreadsheet => unmarked,
            _ => text,
        };
        if value.is_empty() || self.options.is_null(value) {
            return Ok(None);
        }
        let is_integer = self.direction == Direction::Encode && self.entry.__parts().is_integer();
        match spreadsheet::damage(value) {
            Some(cause) => Err(cause),
            None if is_integer => spreadsheet::whole(value).map(Some),
            None => Ok(Some(value)),
        }
    }

    /// Queues a cell for `convert`. Says whether there is room for more.
    #[inline]
    pub fn take(
        &mut self,
        row: usize,
        bytes: &[u8],
        cell: Range<usize>,
        edits: &mut Edits<'a>,
        reporter: &mut Reporter<'_>,
    ) -> bool {
        let text = self.options.quoting.text(&bytes[cell.clone()]);
        let Some(value) = self.value(&text).transpose() else { return true };
        if self.takes_any_text
            && !self.options.for_spreadsheet
            && spreadsheet::unmarked(&text).is_some()
        {
            reporter.warn_once(row, "a key starts with an apostrophe; if --spreadsheet put it there, give that flag again");
        }
        let edit = edits.add_cell(row, self.name.text, cell);
        match value {
            Ok(value) => {
                let looks_null = USUAL_NULLS.contains(&value);
                if looks_null && self.takes_any_text {
                    reporter.warn_once(row, "a cell such as NULL or \\N was taken for a string key; if it means no value, name it with --null");
                }
                self.waiting.push(WaitingCell { edit, looks_null }, value)
            }
            Err(cause) => {
                edits.fail(edit, cause.into());
                true
            }
        }
    }

    /// Converts the cells that `take` queued, and fills in their edits.
    pub fn convert(
        &mut self,
        input: &Input<impl Read>,
        edits: &mut Edits<'_>,
        reporter: &mut Reporter<'_>,
    ) {
        let Ok(()) =
            self.waiting.convert::<Infallible>(self.entry, self.direction, |cell, result| {
                match result {
                    Ok(text) => edits.write(cell.edit, text, input, reporter),
                    Err(refusal) if cell.looks_null => edits.fail(
                        cell.edit,
                        format!("{refusal}; if the cell means no value, name it with --null"),
                    ),
                    Err(refusal) => edits.fail(cell.edit, refusal.to_string()),
                }
                Ok(())
            });
    }
}
