//! `table`: its flags, and the entities and file that they name.

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::str::FromStr;

use clap::{ArgGroup, Args};

use crate::batch::Direction;
use crate::csv::{self, CsvColumn, CsvOptions, Quoting, Reporter};
use crate::flags::{FormFlags, UsageError};
use crate::lock_flags::{self, LockFlags};
use crate::name::EntityName;
use crate::{Result, own_output};

#[derive(Args)]
#[command(group = ArgGroup::new("columns").required(true).multiple(true))]
pub struct TableArgs {
    /// Turn a column's keys into ids of the entity NAME
    #[arg(long, value_name = "COLUMN=NAME", group = "columns")]
    encode: Vec<ColumnFlag>,
    /// Turn a column's ids of the entity NAME into keys
    #[arg(long, value_name = "COLUMN=NAME", group = "columns")]
    decode: Vec<ColumnFlag>,
    /// The row that has the column names, from 1 [default: the one that can be told to be it]
    #[arg(long, value_name = "N")]
    header_row: Option<NonZeroUsize>,
    /// Leave a cell as it is if it holds TEXT, such as NULL or \N
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    null: Vec<String>,
    /// Read quotes as data, as in the output of PostgreSQL's COPY
    #[arg(long)]
    no_quote: bool,
    /// Convert every row by position, even if its cells do not match the header
    #[arg(long)]
    ragged: bool,
    /// Put an apostrophe before a converted cell that would run as a formula, and read such cells
    /// back. Cells in other columns are not protected
    #[arg(long)]
    spreadsheet: bool,
    /// The file [default: standard input]
    file: Option<PathBuf>,
    #[command(flatten)]
    lock: LockFlags,
}

#[derive(Clone)]
struct ColumnFlag {
    column: String,
    entity: EntityName,
}

impl FromStr for ColumnFlag {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (column, entity) = text
            .rsplit_once('=')
            .filter(|(column, _)| !column.trim().is_empty())
            .ok_or("write COLUMN=NAME, such as scheme_id=Scheme")?;
        Ok(Self {
            column: column.into(),
            entity: entity.parse::<EntityName>().map_err(|error| error.to_string())?,
        })
    }
}

pub fn run(args: &TableArgs, out: &mut impl Write, status: &mut ExitCode) -> Result<()> {
    let options = CsvOptions {
        header_row: args.header_row.map(NonZeroUsize::get),
        nulls: &args.null,
        quoting: if args.no_quote { Quoting::None } else { Quoting::Doubled },
        is_ragged: args.ragged,
        for_spreadsheet: args.spreadsheet,
    };
    let columns = columns(args, &options)?;
    let path = args.file.as_deref().unwrap_or(Path::new("-"));
    let input =
        own_output::open_input(path).map_err(|error| format!("{}: {error}", path.display()))??;
    let mut errors = io::stderr();
    let shows_progress = errors.is_terminal();
    csv::convert(input, columns, &options, out, Reporter::new(&mut errors, status, shows_progress))
}

fn columns<'a>(args: &'a TableArgs, options: &'a CsvOptions<'a>) -> Result<Vec<CsvColumn<'a>>> {
    let catalog = args.lock.catalog_or_warn()?;
    let encodes = args.encode.iter().map(|flag| (flag, Direction::Encode));
    let decodes = args.decode.iter().map(|flag| (flag, Direction::Decode));
    let mut columns: Vec<CsvColumn<'_>> = Vec::new();
    for (ColumnFlag { column, entity }, direction) in encodes.chain(decodes) {
        if columns.iter().any(|earlier| earlier.name.matches(column)) {
            return Err(
                UsageError(format!("the column {column:?} is named twice; remove one")).into()
            );
        }
        let entry = match &catalog {
            Some(catalog) => catalog.get(&entity.text)?,
            None => FormFlags::default().entry(&entity.text, false)?,
        };
        lock_flags::load_keyring_and_salt(entry, direction == Direction::Encode)?;
        columns.push(CsvColumn::new(column, entry, direction, options));
    }
    Ok(columns)
}
