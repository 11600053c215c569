//! Converts columns of a CSV or TSV file, and changes no other byte.
//!
//! `header` finds the header in the first rows. Then, for each row, `matcher` decides whether its cells
//! match that header, `column` converts the named ones, and `edits` puts the results in their place.

mod column;
mod column_name;
mod edits;
mod first_rows;
mod header;
mod matcher;
mod options;
mod records;
mod reporter;
mod row;
mod row_fault;
mod source;
mod spreadsheet;
mod trailing;

use std::io::{Read, Write};

pub use self::column::Column;
use self::edits::Edits;
use self::first_rows::TextRow;
use self::matcher::{RowKind, RowMatcher};
pub use self::options::CsvOptions;
pub use self::records::Quoting;
use self::records::{MAX_RECORD, Records};
pub use self::reporter::Reporter;
use self::row::Row;
use self::source::Source;
use crate::Result;

pub fn convert<'a>(
    input: impl Read,
    mut columns: Vec<Column<'a>>,
    options: &'a CsvOptions<'a>,
    out: &mut impl Write,
    mut reporter: Reporter<'_>,
) -> Result<()> {
    let mut source = Source::new(input, MAX_RECORD + 4)?;
    let header = header::find(&source.bytes, source.is_last, &columns, options)?;
    for column in &mut columns {
        column.index = header.index_of(&column.name)?;
    }
    columns.sort_by_key(|column| column.index);

    let TextRow { style, mut number, end: mut at, .. } = header;
    let first_rows = Records { bytes: &source.bytes, at, style, is_last: source.is_last };
    let mut matcher = RowMatcher::new(&header, &columns, first_rows);
    let mut edits = Edits::new(style, options);
    let (mut written, mut cells, mut output) = (0, Vec::new(), Vec::new());
    loop {
        let Source { bytes, is_last, .. } = &source;
        let mut records = Records { bytes, at, style, is_last: *is_last };
        let mut has_room = true;
        let has_more = loop {
            match has_room.then(|| records.next(&mut cells)) {
                Some(Ok(true)) => number += 1,
                end => break end.unwrap_or(Ok(true)),
            }
            let span = std::mem::replace(&mut at, records.at)..records.at;
            let row = Row { number, style, bytes, span, cells: &cells };
            match matcher.kind(&row, &columns) {
                Ok(RowKind::Data) => {}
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
        for column in &mut columns {
            column.convert(&source, &mut edits, &mut reporter);
        }
        edits.apply(&source.bytes, written..at, &mut output, &mut reporter);
        source.write(&output, out)?;
        reporter.progress(number);

        match has_more.map_err(|broken| format!("row {}: {broken}", number + 1))? {
            true => {}
            false if source.is_last => return Ok(()),
            false => source.advance(std::mem::take(&mut at))?,
        }
        written = at;
    }
}
