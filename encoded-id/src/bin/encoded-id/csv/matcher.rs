//! Decides whether a row's cells match the header. In a row that does not, the key may be in any
//! cell, and would be copied to the output.

use std::collections::BTreeSet;

use super::column::{CellContent, CsvColumn};
use super::first_rows::TextRow;
use super::reader::{CsvStyle, Quoting, RowReader, SEPARATORS};
use super::row::Row;
use super::row_fault::RowFault;
use super::trailing;
use crate::batch::Direction;

pub enum RowKind {
    Data,
    /// Treated as data, but it could also come from a damaged file. The text is the warning to
    /// show.
    LikelyData(&'static str),
    Blank,
    /// The header again, as where files are joined.
    Header,
}

pub struct RowMatcher<'a> {
    header: &'a TextRow,
    /// The header's cells that are not empty, in lower case.
    names: BTreeSet<String>,
    /// The number of cells in a whole row: the header's, plus any empty cells that every row ends
    /// with.
    width: usize,
    /// As `width`, but with those empty cells even if only some rows have them.
    greatest_width: usize,
    /// The index of the last named column.
    last_named: usize,
    /// The number of a row that ended before the last named column, and its count of cells so far.
    unfinished: Option<(usize, usize)>,
    /// The row number of a different header. The rows after it belong to another table.
    other_header: Option<usize>,
}

impl<'a> RowMatcher<'a> {
    /// `first_rows` are those after the header, as far as the file has been read.
    pub fn new(header: &'a TextRow, columns: &[CsvColumn<'_>], first_rows: RowReader<'_>) -> Self {
        let last_named = columns.last().map_or(0, |column| column.index);
        let named = header.cells.len();
        let wider = trailing::find(header, columns, first_rows);
        let greatest_width = wider.as_ref().map_or(named, |rows| rows.width);
        let width = wider.filter(|rows| rows.is_padding).map_or(named, |rows| rows.width);
        let names = header
            .cells
            .iter()
            .filter(|cell| !cell.is_empty())
            .map(|cell| cell.to_lowercase())
            .collect();
        Self {
            header,
            names,
            width,
            greatest_width,
            last_named,
            unfinished: None,
            other_header: None,
        }
    }

    #[inline]
    pub fn kind(&mut self, row: &Row<'_>, columns: &[CsvColumn<'_>]) -> Result<RowKind, RowFault> {
        let (cells, header) = (row.cells.len(), self.header.cells.len());
        if cells != self.width && row.is_blank() {
            // It may be the first half of a row that starts with empty cells.
            if (2..=self.last_named).contains(&cells) {
                self.unfinished = Some((row.number, cells));
            }
            return Ok(RowKind::Blank);
        }
        let unfinished = self.unfinished.take();
        let is_whole = cells == self.width && row.is_empty_from(header);
        let has_name =
            row.cells.iter().any(|cell| columns[0].name.may_be(&row.bytes[cell.clone()]));
        // In a column `user`, beside a column `role`, every row may have that name.
        let has_name = has_name && !columns.iter().all(|column| row.is_surely_data(column));
        if has_name && row.repeats(self.header) {
            self.other_header = None;
            return Ok(RowKind::Header);
        }
        let has_names = (!is_whole || has_name) && self.has_names(row, columns);
        if has_names && !self.may_be_data(row, columns) {
            self.other_header = Some(row.number);
        }
        if let Some(other) = self.other_header
            && !row.is_blank()
        {
            return Err(RowFault::OtherHeader { row: other });
        }
        // Where files do quote, a clean row can look like several, so that gets only a warning.
        let quotes_rows = match self.other_quoting(row, columns) {
            Some(Quoting::None) if !row.style.is_often_unquoted() => true,
            Some(quoting) => return Err(RowFault::OtherQuoting(quoting)),
            None => false,
        };
        // Nothing can have moved a key in the first column.
        let has_padding = self.last_named == 0 && cells > header;
        if !is_whole && (!row.is_empty_from(header) || cells > self.width && !has_padding) {
            return Err(RowFault::TooManyCells { cells, header });
        }
        if cells < self.width {
            self.check_short(row, columns, unfinished)?;
        }
        if cells < self.greatest_width && self.key_may_have_moved(row, columns) {
            return Err(RowFault::TooFewCells { cells, width: self.greatest_width });
        }
        if quotes_rows {
            return Ok(RowKind::LikelyData(
                "the lines in its quotes look like rows, whose keys were not converted; if quotes are data in this file, pass --no-quote",
            ));
        }
        Ok(self
            .string_key_doubt(row, columns, has_names)
            .map_or(RowKind::Data, RowKind::LikelyData))
    }

    #[inline]
    fn string_key_doubt(
        &self,
        row: &Row<'_>,
        columns: &[CsvColumn<'_>],
        has_names: bool,
    ) -> Option<&'static str> {
        let takes_any_text = columns.iter().all(|column| column.takes_any_text);
        if takes_any_text && has_names {
            Some(
                "a cell has a column's name; if this row is a second header, the keys below it may be in another column",
            )
        } else if takes_any_text && row.cells.len() == 1 && self.header.cells.len() > 1 {
            Some("it has only one cell, which was taken for a string key")
        } else {
            None
        }
    }

    /// A row may leave out empty cells after the named columns. It must not be half of a row that a
    /// line break cut, or a row of another file.
    fn check_short(
        &mut self,
        row: &Row<'_>,
        columns: &[CsvColumn<'_>],
        unfinished: Option<(usize, usize)>,
    ) -> Result<(), RowFault> {
        let (cells, own) = (row.cells.len(), self.header.style);
        let mut others = SEPARATORS
            .into_iter()
            .filter(|&other| Some(other) != own.separator && row.whole().contains(&other));
        if others
            .any(|other| self.hides_key(row, columns, CsvStyle { separator: Some(other), ..own }))
        {
            return Err(RowFault::OtherSeparator);
        }
        if let Some((first, so_far)) = unfinished
            && let joined = so_far + cells - 1
            && joined <= self.width
        {
            self.unfinished = (joined < self.width).then_some((first, joined));
            return Err(RowFault::Continues { row: first });
        }
        if cells <= self.last_named {
            self.unfinished = Some((row.number, cells));
            return Err(RowFault::TooFewCells { cells, width: self.width });
        }
        Ok(())
    }

    /// Whether a short row seems to lack a cell before a key, which then stands further left.
    fn key_may_have_moved(&self, row: &Row<'_>, columns: &[CsvColumn<'_>]) -> bool {
        let mut encoded = columns.iter().filter(|column| column.direction == Direction::Encode);
        encoded.any(|column| match row.content(column, column.index) {
            CellContent::Convertible => false,
            CellContent::Other => true,
            CellContent::Nothing => {
                let leftmost = column.index.saturating_sub(self.greatest_width - row.cells.len());
                row.has_convertible(column, leftmost..=column.index)
            }
        })
    }

    /// Some programs write no quotes, and MySQL escapes them with a backslash. If such a file is
    /// read as CSV, a quote can swallow the cells and rows after it. Returns the quoting under
    /// which this row has a key that would not be converted.
    #[inline]
    fn other_quoting(&self, row: &Row<'_>, columns: &[CsvColumn<'_>]) -> Option<Quoting> {
        if !row.may_depend_on_quoting() {
            return None;
        }
        let text = row.whole();
        let separators = text.iter().filter(|&&byte| Some(byte) == row.style.separator).count();
        [
            (Quoting::Backslash, text.contains(&b'\\')),
            (Quoting::None, separators >= row.cells.len()),
        ]
        .into_iter()
        .filter_map(|(quoting, differs)| differs.then_some(quoting))
        .find(|&quoting| self.hides_key(row, columns, CsvStyle { quoting, ..row.style }))
    }

    /// Whether the row, read in `style`, is one or more whole rows with a key in a cell that would
    /// otherwise be copied unconverted.
    fn hides_key(&self, row: &Row<'_>, columns: &[CsvColumn<'_>], style: CsvStyle) -> bool {
        let (mut reader, mut cells, mut has_key) = (row.read_again(style), Vec::new(), false);
        while let Ok(true) = reader.next(&mut cells) {
            let other = Row { cells: &cells, span: row.span.clone(), ..*row };
            if other.is_blank() {
                continue;
            }
            if cells.len() != self.width {
                return false;
            }
            has_key |= columns.iter().any(|column| {
                row.cells.get(column.index) != cells.get(column.index)
                    && other.content(column, column.index) == CellContent::Convertible
            });
        }
        has_key
    }

    /// Whether it has the name of each column, under any separator.
    fn has_names(&self, row: &Row<'_>, columns: &[CsvColumn<'_>]) -> bool {
        let declared = row.style.separator.filter(|own| !SEPARATORS.contains(own));
        SEPARATORS.into_iter().chain(declared).any(|separator| {
            let style = CsvStyle { separator: Some(separator), ..row.style };
            row.whole().split(|&byte| byte == separator).any(|cell| columns[0].name.may_be(cell))
                && row.as_header(style).is_some_and(|row| {
                    columns.iter().all(|column| row.position(&column.name).is_some())
                })
        })
    }

    /// Whether a row that has the columns' names can be data, as `id,Indonesian` can.
    fn may_be_data(&self, row: &Row<'_>, columns: &[CsvColumn<'_>]) -> bool {
        let cells = (0..row.cells.len()).map(|index| row.cell(index).trim().to_lowercase());
        let names = cells.filter(|cell| self.names.contains(cell)).collect::<BTreeSet<_>>().len();
        columns.iter().all(|column| match row.content(column, column.index) {
            content if column.proves_data(content) => true,
            CellContent::Other => false,
            // With another separator, the row is one cell, and that is no name.
            _ => (1..=columns.len()).contains(&names),
        })
    }
}
