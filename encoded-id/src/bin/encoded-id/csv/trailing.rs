//! Some programs end each row with a separator, but not the header:
//!
//! ```text
//! name,qty,id
//! Ann,7,42,
//! ```
//!
//! A row with an unquoted comma in its name and an empty last cell looks the same. So a trailing
//! separator is assumed only if all the rows have one.

use super::column::CsvColumn;
use super::first_rows::{TextRow, starts_spaced_word};
use super::reader::RowReader;
use super::row::Row;

/// The narrowest rows that are wider than the header, whose extra cells are all empty.
pub struct WiderRows {
    pub width: usize,
    /// Whether those cells are surely no more than separators at the end of every row.
    pub is_padding: bool,
}

pub fn find(
    header: &TextRow,
    columns: &[CsvColumn<'_>],
    mut reader: RowReader<'_>,
) -> Option<WiderRows> {
    let (mut cells, last_named) = (Vec::new(), columns.last()?.index);
    let (mut narrowest, mut all_are_wider) = (Evidence::new(usize::MAX), true);
    while let Ok(true) = reader.next(&mut cells) {
        let row = Row::new(0, &reader, &cells);
        if cells.len() <= last_named || row.is_blank() {
            continue;
        }
        let extra = cells.len().saturating_sub(header.cells.len());
        if extra == 0 {
            all_are_wider = all_are_wider && row.repeats(header);
            continue;
        }
        if cells.len() < narrowest.width {
            narrowest = Evidence::new(cells.len());
        }
        if cells.len() == narrowest.width {
            narrowest.rows += 1;
            narrowest.all_end_empty &= row.is_empty_from(header.cells.len());
            narrowest.all_have_prose_comma &= has_prose_comma(&row, last_named);
            narrowest.may_hide_key |= columns
                .iter()
                .any(|column| row.has_convertible(column, column.index + 1..=column.index + extra));
        }
    }
    let Evidence { width, rows, all_end_empty, all_have_prose_comma, may_hide_key } = narrowest;
    let is_padding = all_are_wider && !all_have_prose_comma && (rows > 1 || !may_hide_key);
    (rows > 0 && all_end_empty).then_some(WiderRows { width, is_padding })
}

/// What the rows of one width have in common.
struct Evidence {
    width: usize,
    rows: usize,
    all_end_empty: bool,
    all_have_prose_comma: bool,
    /// Whether an extra separator could have moved a key to the right.
    may_hide_key: bool,
}

impl Evidence {
    fn new(width: usize) -> Self {
        Self {
            width,
            rows: 0,
            all_end_empty: true,
            all_have_prose_comma: true,
            may_hide_key: false,
        }
    }
}

/// Whether a named column follows something like `Smith, John`, in a row that has no such space
/// after its other separators.
fn has_prose_comma(row: &Row<'_>, last_named: usize) -> bool {
    let cells = || row.cells[1..].iter().map(|cell| &row.bytes[cell.clone()]);
    cells().take(last_named).any(starts_spaced_word)
        && cells().any(|cell| cell.first().is_some_and(|&first| first != b' '))
}
