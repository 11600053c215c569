//! `table`: converts columns of a CSV or TSV file, and changes no other byte.

mod column;
mod header;
mod records;
mod report;
mod source;
mod spreadsheet;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::str::FromStr;

use clap::{ArgGroup, Args};

use self::column::{Column, Edit, Edits};
use self::header::Header;
use self::records::{MAX_RECORD, Records};
use self::report::Report;
use self::source::Source;
use crate::Result;
use crate::batch::Direction;
use crate::flags::{FormFlags, Usage};
use crate::locked::{self, LockFlags};
use crate::name::Name;

#[derive(Args)]
#[command(group = ArgGroup::new("columns").required(true).multiple(true))]
pub struct TableArgs {
    /// Turn a column's keys into ids of the entity NAME
    #[arg(long, value_name = "COLUMN=NAME", group = "columns")]
    encode: Vec<Request>,
    /// Turn a column's ids of the entity NAME into keys
    #[arg(long, value_name = "COLUMN=NAME", group = "columns")]
    decode: Vec<Request>,
    /// Put an apostrophe before a cell that would run as a formula, and read such cells back
    #[arg(long)]
    spreadsheet: bool,
    /// The file [default: standard input]
    file: Option<PathBuf>,
    #[command(flatten)]
    lock: LockFlags,
}

#[derive(Clone)]
struct Request {
    column: String,
    entity: Name,
}

impl FromStr for Request {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (column, entity) = text
            .rsplit_once('=')
            .filter(|(column, _)| !column.trim().is_empty())
            .ok_or("write COLUMN=NAME, such as scheme_id=Scheme")?;
        Ok(Self {
            column: column.into(),
            entity: entity.parse::<Name>().map_err(|error| error.to_string())?,
        })
    }
}

pub fn run(args: &TableArgs, out: &mut impl Write, status: &mut ExitCode) -> Result<()> {
    let catalog = args.lock.catalog()?;
    let encodes = args.encode.iter().map(|request| (request, Direction::Encode));
    let mut columns = Vec::new();
    for (request, direction) in
        encodes.chain(args.decode.iter().map(|request| (request, Direction::Decode)))
    {
        let entry = match &catalog {
            Some(catalog) => catalog.get(&request.entity.text)?,
            None => FormFlags::default().entry(&request.entity.text, false)?,
        };
        locked::prepare(entry, direction == Direction::Encode)?;
        columns.push(Column::new(&request.column, entry, direction));
    }

    let input: Box<dyn Read> = match args.file.as_ref().filter(|path| path.as_os_str() != "-") {
        Some(path) => {
            Box::new(File::open(path).map_err(|error| format!("{}: {error}", path.display()))?)
        }
        None => Box::new(io::stdin().lock()),
    };
    let source = Source::new(input, MAX_RECORD + 4)?;
    let names: Vec<_> = columns.iter().map(|column| column.name).collect();
    let header = Header::find(&source.bytes, source.is_last, &names)?;
    for column in &mut columns {
        column.index = header.column(column.name)?;
    }
    columns.sort_by_key(|column| column.index);
    if let Some([_, again]) = columns.array_windows().find(|[a, b]| a.index == b.index) {
        return Err(Usage(format!("the column {:?} is named twice; remove one", again.name)).into());
    }

    let edits = Edits {
        list: Vec::new(),
        text: Vec::new(),
        separator: header.separator,
        for_spreadsheet: args.spreadsheet,
    };
    Table { source, columns, edits, report: Report::new(status) }.copy(&header, out)
}

struct Table<'a, R> {
    source: Source<R>,
    columns: Vec<Column<'a>>,
    edits: Edits,
    report: Report<'a>,
}

impl<R: Read> Table<'_, R> {
    fn copy(&mut self, header: &Header, out: &mut impl Write) -> Result<()> {
        let (mut row, mut written, mut at) = (header.row, 0, header.end);
        let (mut cells, mut output) = (Vec::new(), Vec::new());
        loop {
            let Source { bytes, is_last, .. } = &self.source;
            let mut records = Records { bytes, at, separator: header.separator, is_last: *is_last };
            let mut has_room = true;
            let found = loop {
                match has_room.then(|| records.next(&mut cells)) {
                    Some(Ok(true)) => row += 1,
                    end => break end.unwrap_or(Ok(true)),
                }
                if cells.iter().skip(header.width()).any(|cell| !cell.is_empty()) {
                    self.report.warn_once(
                        row,
                        "it has more cells than the header, so a key may be in another column",
                    );
                }
                for (place, column) in self.columns.iter_mut().enumerate() {
                    let Some(old) = cells.get(column.index).cloned() else { break };
                    let edit = Edit { row, column: place, old, new: Ok(0..0) };
                    has_room &= column.take(edit, bytes, &mut self.edits, &mut self.report);
                }
            };
            at = records.at;
            self.splice(written..at, &mut output);
            self.source.write(&output, out)?;
            self.report.progress(row);

            match found.map_err(|broken| format!("row {}: {broken}", row + 1))? {
                true => {}
                false if self.source.is_last => return Ok(()),
                false => self.source.advance(std::mem::take(&mut at))?,
            }
            written = at;
        }
    }

    /// Makes `output` those bytes of the source, with the edits.
    fn splice(&mut self, mut range: std::ops::Range<usize>, output: &mut Vec<u8>) {
        for column in &mut self.columns {
            column.convert(&self.source, &mut self.edits, &mut self.report);
        }
        output.clear();
        for Edit { row, column, old, new } in self.edits.list.drain(..) {
            output.extend_from_slice(&self.source.bytes[range.start..old.start]);
            match new {
                Ok(new) => output.extend_from_slice(&self.edits.text[new]),
                Err(cause) => self.report.bad_cell(row, self.columns[column].name, cause),
            }
            range.start = old.end;
        }
        output.extend_from_slice(&self.source.bytes[range]);
        self.edits.text.clear();
    }
}
