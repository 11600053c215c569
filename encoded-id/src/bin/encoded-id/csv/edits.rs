//! The changes to a block of rows, kept in the file's order until they are all known.

use std::io::Read;
use std::ops::Range;

use super::input::Input;
use super::options::CsvOptions;
use super::reader::{CsvStyle, Quoting};
use super::reporter::Reporter;
use super::row_fault::RowFault;
use super::spreadsheet;

pub struct Edits<'a> {
    list: Vec<Edit<'a>>,
    /// Every new cell, one after another.
    new_cells: Vec<u8>,
    style: CsvStyle,
    options: &'a CsvOptions<'a>,
}

struct Edit<'a> {
    row: usize,
    /// `None` for the whole row.
    column: Option<&'a str>,
    old: Range<usize>,
    /// A range of `new_cells`, or the error for which the old bytes are dropped.
    new: Result<Range<usize>, String>,
}

impl<'a> Edits<'a> {
    pub fn new(style: CsvStyle, options: &'a CsvOptions<'a>) -> Self {
        Self { list: Vec::new(), new_cells: Vec::new(), style, options }
    }

    pub fn leave_out(&mut self, row: usize, old: Range<usize>, fault: RowFault) {
        self.list.push(Edit { row, column: None, old, new: Err(fault.to_string()) });
    }

    /// Returns the number that `write` and `fail` take.
    #[inline]
    pub fn add_cell(&mut self, row: usize, column: &'a str, old: Range<usize>) -> usize {
        self.list.push(Edit { row, column: Some(column), old, new: Ok(0..0) });
        self.list.len() - 1
    }

    pub fn fail(&mut self, edit: usize, cause: String) {
        self.list[edit].new = Err(cause);
    }

    #[inline]
    pub fn write(
        &mut self,
        edit: usize,
        text: &str,
        input: &Input<impl Read>,
        reporter: &mut Reporter<'_>,
    ) {
        let Edit { row, ref old, .. } = self.list[edit];
        let had_quotes = self.style.quoting.inside(&input.bytes[old.clone()]).is_some();
        self.list[edit].new = self.append(text, had_quotes, input).map_err(str::to_owned);
        if !self.options.for_spreadsheet && spreadsheet::is_formula(text) {
            reporter.warn_once(row, "a spreadsheet would run this cell as a formula; --spreadsheet writes such cells as text");
        }
    }

    #[inline]
    fn append(
        &mut self,
        text: &str,
        had_quotes: bool,
        input: &Input<impl Read>,
    ) -> Result<Range<usize>, &'static str> {
        if self.options.is_null(text) {
            return Err("the result is the text of --null, and would be read as no value");
        }
        let bytes = input
            .encode(text)
            .ok_or("the key has a character that Windows-1252 lacks; save the file as UTF-8")?;
        // A file of one column may be read with any separator.
        let ends_cell = |&byte: &u8| {
            matches!(byte, b'\r' | b'\n')
                || self.style.separator.map_or(b",;\t".contains(&byte), |own| own == byte)
        };
        let is_quoted = match self.style.quoting {
            Quoting::None if bytes.iter().any(ends_cell) => {
                return Err("the result has a separator or a line break, which needs quotes");
            }
            Quoting::None => false,
            _ => had_quotes || bytes.iter().any(|byte| *byte == b'"' || ends_cell(byte)),
        };
        let is_marked = self.options.for_spreadsheet && spreadsheet::needs_mark(text);

        let start = self.new_cells.len();
        self.new_cells.extend(is_quoted.then_some(b'"'));
        self.new_cells.extend(is_marked.then_some(b'\''));
        if is_quoted {
            let doubled = |&byte: &u8| std::iter::repeat_n(byte, 1 + usize::from(byte == b'"'));
            self.new_cells.extend(bytes.iter().flat_map(doubled));
            self.new_cells.push(b'"');
        } else {
            self.new_cells.extend_from_slice(&bytes);
        }
        Ok(start..self.new_cells.len())
    }

    /// Fills `output` with `bytes[range]` after the edits, and reports the edits that failed.
    pub fn apply(
        &mut self,
        bytes: &[u8],
        mut range: Range<usize>,
        output: &mut Vec<u8>,
        reporter: &mut Reporter<'_>,
    ) {
        output.clear();
        for Edit { row, column, old, new } in self.list.drain(..) {
            output.extend_from_slice(&bytes[range.start..old.start]);
            match (new, column) {
                (Ok(new), _) => output.extend_from_slice(&self.new_cells[new]),
                (Err(cause), Some(column)) => {
                    reporter.error(format_args!("row {row}, column {column:?}: {cause}"));
                }
                (Err(cause), None) => reporter.error(format_args!("row {row}: {cause}")),
            }
            range.start = old.end;
        }
        output.extend_from_slice(&bytes[range]);
        self.new_cells.clear();
    }
}
