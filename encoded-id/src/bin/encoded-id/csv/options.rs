//! What the user has said of a file.

use super::reader::Quoting;

pub struct CsvOptions<'a> {
    /// From 1.
    pub header_row: Option<usize>,
    /// Cells that stay as they are.
    pub nulls: &'a [String],
    pub quoting: Quoting,
    /// Whether a row that does not match the header is converted all the same.
    pub is_ragged: bool,
    pub for_spreadsheet: bool,
}

impl CsvOptions<'_> {
    #[inline]
    pub fn is_null(&self, text: &str) -> bool {
        self.nulls.iter().any(|null| null == text)
    }
}
