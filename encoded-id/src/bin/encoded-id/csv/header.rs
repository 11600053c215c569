//! Finds the header, and with it the separator, or says which rows could be it.
//!
//! A row is a candidate if it has the name of every column. A title, a line such as `Sorted by,id`
//! and a row of data can all have those names too, so a candidate is compared with the rows around
//! it.

use std::cmp::Reverse;

use super::column::{CellContent, CsvColumn};
use super::column_name::ColumnName;
use super::first_rows::{FirstRows, TextRow, looks_like_key};
use super::options::CsvOptions;
use crate::Result;

/// The header is among this many first rows.
const ROWS: usize = 100;

pub fn find(
    bytes: &[u8],
    is_last: bool,
    columns: &[CsvColumn<'_>],
    options: &CsvOptions<'_>,
) -> Result<TextRow> {
    let range = options.header_row.map_or([1, ROWS], |row| [row, row]);
    let FirstRows { rows, broken } = FirstRows::read(bytes, is_last, options.quoting, range);
    let search = HeaderSearch { rows: &rows, columns };
    let candidates = search.candidates();
    let Some(header) = search.first_that_is_no_title(&candidates) else {
        return match (search.likeliest(), broken, options.header_row) {
            (_, Some((row @ 1, broken)), _) | (None, Some((row, broken)), _) => {
                Err(format!("row {row}: {broken}").into())
            }
            // The caller then reports the column that this row lacks.
            (Some(row), ..) => Ok(row.clone()),
            (None, _, Some(row)) => {
                Err(format!("row {row} is empty, or not in the file's first 1 MiB").into())
            }
            (None, ..) => Err("the file has no header".into()),
        };
    };
    search.check(header, &candidates)?;
    let mut header = header.clone();
    // With one column, a comma in a cell is part of it.
    header.style.separator = header.style.separator.filter(|_| header.cells.len() > 1);
    Ok(header)
}

struct HeaderSearch<'a> {
    /// Each row once for each separator.
    rows: &'a [TextRow],
    columns: &'a [CsvColumn<'a>],
}

impl<'a> HeaderSearch<'a> {
    fn names_in(&self, row: &TextRow) -> usize {
        self.columns.iter().filter(|column| row.position(&column.name).is_some()).count()
    }

    /// The rows that name every column, in the file's order, each split by the separator that gives
    /// it the most cells.
    fn candidates(&self) -> Vec<&'a TextRow> {
        let has_all = |row: &&TextRow| self.names_in(row) == self.columns.len();
        let mut candidates: Vec<_> = self.rows.iter().filter(has_all).collect();
        candidates.sort_by_key(|row| (row.number, Reverse(row.cells.len())));
        candidates.dedup_by_key(|row| row.number);
        candidates
    }

    /// The row to list the columns of, when none is a candidate.
    fn likeliest(&self) -> Option<&'a TextRow> {
        self.rows.iter().filter(|row| row.filled() > 0).min_by_key(|row| {
            let names = self.names_in(row);
            // pandas gives its index, the first column, no name.
            let named = row.filled() + usize::from(row.cells[0].is_empty());
            let width = if names > 0 { named.min(2) } else { named };
            (Reverse(names), Reverse(width), row.number, Reverse(row.cells.len()))
        })
    }

    /// A candidate of one cell is a title if a wider one comes before any data.
    fn first_that_is_no_title(&self, candidates: &[&'a TextRow]) -> Option<&'a TextRow> {
        candidates
            .iter()
            .copied()
            .find(|row| row.filled() > 1 || self.later_candidates(row, candidates).next().is_none())
    }

    fn check(&self, header: &'a TextRow, candidates: &[&'a TextRow]) -> Result<()> {
        let number = header.number;
        let mut above: Vec<_> =
            self.under_separator_of(header).filter(|row| row.number < number).collect();
        let follows_blank_row = above.last().is_some_and(|row| row.filled() == 0);
        // `Customers, March` is a title, though it has two cells.
        above.retain(|row| !row.has_spaced_cell || header.has_spaced_cell);

        if !follows_blank_row && let Some(row) = self.data_above(header, &above) {
            return Err(format!(
                "row {row} looks like data, but is above the header in row {number}; move the \
                 header up, or if no row above it holds a key, pass `--header-row {number}`"
            )
            .into());
        }
        let may_be_data = header.cells.iter().any(|cell| looks_like_key(cell))
            || self.first_data(header).is_none() && !follows_blank_row;
        if may_be_data && let Some((row, column)) = self.header_above(header, &above) {
            return Err(format!(
                "the header could be row {row}, which has no column {column}, or row {number}; check \
                 that name, or if no row above row {number} holds a key, pass `--header-row {number}`"
            )
            .into());
        }
        let later: String = self
            .later_candidates(header, candidates)
            .map(|row| format!(" or row {}", row.number))
            .collect();
        if later.is_empty() {
            return Ok(());
        }
        Err(format!("the header could be row {number}{later}; say which with --header-row").into())
    }

    /// The first row above `header` that has a key, as when `sort` has moved the header down. A
    /// title such as `Year,2024` has a number too, so a single row that is shorter than the header
    /// is not always enough.
    fn data_above(&self, header: &TextRow, above: &[&TextRow]) -> Option<usize> {
        let mut with_key = above.iter().filter(|row| self.is_surely_data(row, header));
        let first = with_key.next()?;
        let starts_with_key =
            self.columns.iter().any(|column| header.position(&column.name) == Some(0));
        let is_data = with_key.next().is_some()
            || first.filled() >= header.filled()
            || starts_with_key && first.filled() > 1;
        is_data.then_some(first.number)
    }

    /// A row above `header` that may be the real header, as it starts a table at least as wide.
    /// Also gives a named column that this row lacks.
    fn header_above(
        &self,
        header: &TextRow,
        above: &[&TextRow],
    ) -> Option<(usize, &'a ColumnName<'a>)> {
        let is_as_wide = |row: &TextRow| row.cells.len() >= header.cells.len() && row.filled() > 1;
        let has_two_as_wide = above.iter().filter(|row| is_as_wide(row)).count() > 1;
        let row = above.iter().find(|row| {
            row.filled() >= header.filled().max(2) || has_two_as_wide && is_as_wide(row)
        })?;
        let lacked = self.columns.iter().find(|column| row.position(&column.name).is_none())?;
        Some((row.number, &lacked.name))
    }

    /// The other candidates between `header` and its first data row, except repeats of `header` and
    /// rows that fit it as data.
    fn later_candidates(
        &self,
        header: &'a TextRow,
        candidates: &[&'a TextRow],
    ) -> impl Iterator<Item = &'a TextRow> {
        let between = header.number + 1..self.first_data(header).unwrap_or(usize::MAX);
        let others = candidates.iter().copied().filter(move |row| {
            row.number > header.number && row.filled() > 1 && !header.is_repeated_by(row)
        });
        others.clone().filter(move |row| {
            // Any text is a string key, so other signs must show that this row is no header.
            let has_twin = || {
                others
                    .clone()
                    .any(|twin| twin.cells != row.cells && self.has_same_places(twin, row))
            };
            let seems_data = row.cells.iter().any(|cell| looks_like_key(cell))
                || self.continues_wide_table(row, header)
                || has_twin();
            let is_data = self.contents(row, header).all(|(column, content)| match content {
                // A line such as `Sorted by,id` does not start with the column's name.
                CellContent::Convertible if column.takes_any_text => {
                    seems_data || header.position(&column.name) == Some(0) && header.filled() > 1
                }
                content => content != CellContent::Other,
            });
            between.contains(&row.number) && !(is_data && fits(row, header))
        })
    }

    /// Whether `header` is too wide for a line such as `Sorted by,id`, and `row` follows one of its
    /// rows.
    fn continues_wide_table(&self, row: &TextRow, header: &'a TextRow) -> bool {
        let previous = self.under_separator_of(header).find(|other| other.number + 1 == row.number);
        header.filled() >= row.filled().max(3)
            && previous.is_some_and(|previous| {
                previous.number > header.number
                    && previous.cells.len() == header.cells.len()
                    && previous.filled() > 0
            })
    }

    /// The number of the first row below `header` that is surely data.
    fn first_data(&self, header: &'a TextRow) -> Option<usize> {
        let mut below = self.under_separator_of(header).filter(|row| row.number > header.number);
        below.find(|row| self.is_surely_data(row, header)).map(|row| row.number)
    }

    fn is_surely_data(&self, row: &TextRow, header: &TextRow) -> bool {
        fits(row, header)
            && self.contents(row, header).any(|(column, content)| column.proves_data(content))
    }

    /// What `row` has in each named column of `header`.
    fn contents(
        &self,
        row: &TextRow,
        header: &TextRow,
    ) -> impl Iterator<Item = (&'a CsvColumn<'a>, CellContent)> {
        self.columns.iter().map(|column| {
            let cell = header.position(&column.name).and_then(|index| row.cells.get(index));
            (column, cell.map_or(CellContent::Other, |cell| column.content(cell)))
        })
    }

    fn has_same_places(&self, a: &TextRow, b: &TextRow) -> bool {
        a.style == b.style
            && self
                .columns
                .iter()
                .all(|column| a.position(&column.name) == b.position(&column.name))
    }

    fn under_separator_of(&self, header: &'a TextRow) -> impl Iterator<Item = &'a TextRow> {
        self.rows.iter().filter(|row| row.style == header.style)
    }
}

/// Whether `row` has the separator of `header`, and nothing past its last column.
fn fits(row: &TextRow, header: &TextRow) -> bool {
    row.style == header.style && row.cells.iter().skip(header.cells.len()).all(String::is_empty)
}
