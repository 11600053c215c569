//! One row below the header, and what can be asked of its cells.

use std::borrow::Cow;
use std::ops::Range;

use super::column::{CellContent, CsvColumn};
use super::first_rows::TextRow;
use super::reader::{CsvStyle, Quoting, RowReader};

pub struct Row<'a> {
    pub number: usize,
    pub style: CsvStyle,
    /// The block that `span` and `cells` are ranges of.
    pub bytes: &'a [u8],
    /// With its line end.
    pub span: Range<usize>,
    pub cells: &'a [Range<usize>],
}

impl<'a> Row<'a> {
    /// The row that `reader` has just read into `cells`.
    #[inline]
    pub fn new(number: usize, reader: &RowReader<'a>, cells: &'a [Range<usize>]) -> Self {
        let RowReader { bytes, style, at: end, .. } = *reader;
        Self { number, style, bytes, span: cells[0].start..end, cells }
    }

    #[inline]
    pub fn whole(&self) -> &'a [u8] {
        &self.bytes[self.span.clone()]
    }

    pub fn cell(&self, index: usize) -> Cow<'a, str> {
        self.style.quoting.text(&self.bytes[self.cells[index].clone()])
    }

    /// What the cell at `index` would be in `column`.
    pub fn content(&self, column: &CsvColumn<'_>, index: usize) -> CellContent {
        if index < self.cells.len() {
            column.content(&self.cell(index))
        } else {
            CellContent::Other
        }
    }

    pub fn is_surely_data(&self, column: &CsvColumn<'_>) -> bool {
        column.proves_data(self.content(column, column.index))
    }

    pub fn has_convertible(
        &self,
        column: &CsvColumn<'_>,
        mut indexes: impl Iterator<Item = usize>,
    ) -> bool {
        indexes.any(|index| self.content(column, index) == CellContent::Convertible)
    }

    #[inline]
    pub fn is_blank(&self) -> bool {
        self.is_empty_from(0)
    }

    #[inline]
    pub fn is_empty_from(&self, index: usize) -> bool {
        // DOS programs end a file with the byte 0x1a.
        let is_empty = |cell: &[u8]| matches!(cell.trim_ascii(), b"" | b"\"\"" | b"\x1a");
        self.cells.iter().skip(index).all(|cell| is_empty(&self.bytes[cell.clone()]))
    }

    /// Whether another way of quoting could give the row other cells. That takes a backslash or a
    /// line break, or in a file of tabs or pipes, any quote.
    #[inline]
    pub fn may_depend_on_quoting(&self) -> bool {
        let quote = if self.style.is_often_unquoted() { b'"' } else { b'\\' };
        // Without an early exit, the compiler compares many bytes at once.
        let is_found =
            |found, &byte: &u8| found | (byte == b'\\') | (byte == b'\n') | (byte == quote);
        self.style.quoting != Quoting::None
            && self.whole().trim_ascii_end().iter().fold(false, is_found)
    }

    pub fn repeats(&self, header: &TextRow) -> bool {
        self.as_header(self.style).is_some_and(|row| header.is_repeated_by(&row))
    }

    pub fn read_again(&self, style: CsvStyle) -> RowReader<'a> {
        RowReader { bytes: &self.bytes[..self.span.end], at: self.span.start, style, is_last: true }
    }

    pub fn as_header(&self, style: CsvStyle) -> Option<TextRow> {
        let (mut reader, mut cells) = (self.read_again(style), Vec::new());
        reader.next_header(&mut cells).ok()?.then(|| TextRow::new(self.number, &reader, &cells))
    }
}
