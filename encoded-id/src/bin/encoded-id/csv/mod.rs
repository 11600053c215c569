//! Converts columns of a CSV or TSV file, and changes no other byte.
//!
//! `header` finds the header in the first rows. Then, for each row, `matcher` decides whether its cells
//! match that header, `column` converts the named ones, and `edits` puts the results in their place.

mod column;
mod column_name;
mod edits;
mod first_rows;
mod header;
mod input;
mod matcher;
mod options;
mod reader;
mod reporter;
mod row;
mod row_fault;
mod spreadsheet;
mod trailing;

use std::io::{Read, Write};

pub use self::column::CsvColumn;
use self::edits::Edits;
use self::first_rows::TextRow;
use self::input::Input;
use self::matcher::{RowKind, RowMatcher};
pub use self::options::CsvOptions;
pub use self::reader::Quoting;
use self::reader::{MAX_ROW, RowReader};
pub use self::reporter::Reporter;
use self::row::Row;
use crate::Result;

pub fn convert<'a>(
    file: impl Read,
    mut columns: Vec<CsvColumn<'a>>,
    options: &'a CsvOptions<'a>,
    out: &mut impl Write,
    mut reporter: Reporter<'_>,
) -> Result<()> {
    let mut input = Input::new(file, MAX_ROW + 4)?;
    let header = header::find(&input.bytes, input.is_last, &columns, options)?;
    for column in &mut columns {
        column.index = header.index_of(column)?;
    }
    columns.sort_by_key(|column| column.index);

    let TextRow { style, mut number, end: mut at, .. } = header;
    let first_rows = RowReader { bytes: &input.bytes, at, style, is_last: input.is_last };
    let mut matcher = RowMatcher::new(&header, &columns, first_rows);
    let mut edits = Edits::new(style, options);
    let (mut written, mut cells, mut output) = (0, Vec::new(), Vec::new());
    loop {
        let Input { bytes, is_last, .. } = &input;
        let mut reader = RowReader { bytes, at, style, is_last: *is_last };
        let mut has_room = true;
        let has_more = loop {
            match has_room.then(|| reader.next(&mut cells)) {
                Some(Ok(true)) => number += 1,
                end => break end.unwrap_or(Ok(true)),
            }
            let row = Row::new(number, &reader, &cells);
            match matcher.kind(&row, &columns) {
                Ok(RowKind::Data) => {}
                Ok(RowKind::LikelyData(doubt)) => reporter.warn_once(number, doubt),
                Ok(RowKind::Blank | RowKind::Header) => continue,
                Err(fault) if options.is_ragged => {
                    fault.warning().into_iter().for_each(|text| reporter.warn_once(number, text));
                }
                Err(fault) => {
                    edits.leave_out(number, row.span, fault);
                    continue;
                }
            }
            for column in &mut columns {
                let Some(cell) = cells.get(column.index) else { break };
                has_room &= column.take(number, bytes, cell.clone(), &mut edits, &mut reporter);
            }
        };
        at = reader.at;
        for column in &mut columns {
            column.convert(&input, &mut edits, &mut reporter);
        }
        edits.apply(&input.bytes, written..at, &mut output, &mut reporter);
        input.write(&output, out)?;
        reporter.progress(number);

        match has_more.map_err(|broken| format!("row {}: {broken}", number + 1))? {
            true => {}
            false if input.is_last => return Ok(()),
            false => input.advance(std::mem::take(&mut at))?,
        }
        written = at;
    }
}
