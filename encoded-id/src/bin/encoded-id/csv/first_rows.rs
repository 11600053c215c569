//! The first rows of a file as text, under each separator that it may have.

use std::ops::Range;

use super::column::CsvColumn;
use super::column_name::ColumnName;
use super::reader::{BYTE_ORDER_MARK, BrokenRow, CsvStyle, Quoting, RowReader, SEPARATORS};
use crate::Result;

/// An error lists at most this many columns.
const LISTED: usize = 100;

/// A row that may be the header.
#[derive(Clone)]
pub struct TextRow {
    pub style: CsvStyle,
    /// From 1.
    pub number: usize,
    /// Where the next row starts.
    pub end: usize,
    /// Trimmed.
    pub cells: Vec<String>,
    /// Whether a separator is followed by a space and a letter, as in a sentence.
    pub has_spaced_cell: bool,
}

pub struct FirstRows {
    pub rows: Vec<TextRow>,
    /// The first row that could not be read.
    pub broken: Option<(usize, BrokenRow)>,
}

impl FirstRows {
    /// Reads rows `first..=last`.
    pub fn read(bytes: &[u8], is_last: bool, quoting: Quoting, [first, last]: [usize; 2]) -> Self {
        let start = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
        let line = start.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        let declared = match Quoting::Doubled.text(line).to_ascii_lowercase().as_bytes() {
            &[b's', b'e', b'p', b'=', separator] if separator != b'"' => Some([separator]),
            _ => None,
        };
        let (mut rows, mut broken, mut cells) = (Vec::new(), None, Vec::new());
        for &separator in declared.as_ref().map_or(&SEPARATORS[..], |declared| declared) {
            let style = CsvStyle { separator: Some(separator), quoting };
            let mut reader = RowReader { bytes, at: 0, style, is_last };
            if declared.is_some() {
                // A spreadsheet neither shows that line nor counts it.
                let _ = reader.next_header(&mut cells);
            }
            for number in 1..=last {
                match reader.next_header(&mut cells) {
                    Ok(true) if number < first => {}
                    Ok(true) => {
                        rows.push(TextRow::new(number, &reader, &cells));
                    }
                    end => {
                        broken = broken.or(end.err().map(|broken| (number, broken)));
                        break;
                    }
                }
            }
        }
        Self { rows, broken }
    }
}

impl TextRow {
    /// The row that `reader` has just read into `cells`.
    pub fn new(number: usize, reader: &RowReader<'_>, cells: &[Range<usize>]) -> Self {
        let RowReader { bytes, style, at: end, .. } = *reader;
        let text = |cell: &Range<usize>| style.quoting.text(&bytes[cell.clone()]).trim().into();
        let has_spaced_cell =
            cells[1..].iter().any(|cell| starts_spaced_word(&bytes[cell.clone()]));
        Self { style, number, end, has_spaced_cell, cells: cells.iter().map(text).collect() }
    }

    /// How many cells are not empty.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    pub fn is_repeated_by(&self, row: &Self) -> bool {
        let names =
            |row: &Self| row.cells.iter().map(|cell| cell.to_lowercase()).collect::<Vec<_>>();
        names(self) == names(row)
    }

    /// The first cell that has this name.
    pub fn position(&self, name: &ColumnName<'_>) -> Option<usize> {
        self.cells.iter().position(|cell| name.matches(cell))
    }

    /// The one cell that has this name.
    pub fn index_of(&self, column: &CsvColumn<'_>) -> Result<usize> {
        let name = &column.name;
        let Some(index) = self.position(name) else {
            return Err(format!("there is no column {name}; {}", self.other_names(column)).into());
        };
        if self.cells[index + 1..].iter().any(|cell| name.matches(cell)) {
            let message =
                format!("the header has the column {name} more than once; rename all but one");
            return Err(message.into());
        }
        Ok(index)
    }

    /// If this row is data and not the header, the message must not show its keys.
    fn other_names(&self, column: &CsvColumn<'_>) -> String {
        let is_similar = |cell: &str| cell.to_lowercase().contains(&column.name.lower_case);
        let names: Vec<_> = (self.cells.iter())
            .filter(|cell| !cell.is_empty() && !looks_like_key(cell))
            .filter(|cell| !column.takes_any_text || is_similar(cell))
            .take(LISTED)
            .map(|name| format!("{:?}", format!("{name:.64}")))
            .collect();
        match (&names[..], column.takes_any_text) {
            _ if looks_like_key(&self.cells[0]) => {
                "the file has no header, or it is too far down".into()
            }
            ([], _) => "check its name, and that the file has a header".into(),
            (_, true) => format!("there is {}", names.join(", ")),
            (_, false) => format!("the columns are {}", names.join(", ")),
        }
    }
}

/// Whether it is a number or a UUID, as few column names are.
pub fn looks_like_key(cell: &str) -> bool {
    let is_number = cell.contains(char::is_numeric) && !cell.contains(char::is_alphabetic);
    is_number || uuid::Uuid::try_parse(cell).is_ok()
}

pub fn starts_spaced_word(cell: &[u8]) -> bool {
    matches!(cell, [b' ', b'A'..=b'Z' | b'a'..=b'z' | 0x80.., ..])
}
