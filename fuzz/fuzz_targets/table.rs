//! No file panics `table`. If it converts one without a word, the `csv` crate finds the same rows in
//! the result, with an id or nothing in the named column, and every other cell as it was.

#![no_main]

// The command has no library, so its modules are compiled in.
#[path = "../../encoded-id/src/bin/encoded-id"]
#[allow(dead_code)]
mod command {
    pub mod batch;
    pub mod csv;
    pub mod not_text;
    pub mod pasted;
}

use std::process::ExitCode;

use encoded_id::catalog::Entry;
use libfuzzer_sys::fuzz_target;

use self::command::batch::Direction;
use self::command::csv::{CsvColumn, CsvOptions, Quoting, Reporter, convert};
use self::command::{batch, not_text, pasted};

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

const ENTITIES: [&str; 2] = [r#"name = "Post""#, r#"name = "Page", format = "base64url""#];

fuzz_target!(|bytes: &[u8]| {
    let Some((&flags, file)) = bytes.split_first() else { return };
    let [is_text, decodes, no_quote, is_ragged, for_spreadsheet, has_header_row, has_null] =
        std::array::from_fn(|bit| flags >> bit & 1 == 1);
    let entry: Entry = ENTITIES[usize::from(is_text)].parse().unwrap();
    let nulls = Vec::from_iter(has_null.then(|| "NULL".to_owned()));
    let options = CsvOptions {
        header_row: has_header_row.then_some(2),
        nulls: &nulls,
        quoting: if no_quote { Quoting::None } else { Quoting::Doubled },
        is_ragged,
        for_spreadsheet,
    };
    let direction = if decodes { Direction::Decode } else { Direction::Encode };
    run(file, entry, direction, &options);

    // The `csv` crate takes a quote after a space for data.
    if !file.windows(2).any(|pair| pair == b" \"") {
        check_rows(&[b"name,id,qty\n", file].concat(), entry);
    }
});

/// The output, if there was no error.
fn run(
    file: &[u8],
    entry: Entry,
    direction: Direction,
    options: &CsvOptions<'_>,
) -> Option<Vec<u8>> {
    let (mut output, mut errors, mut status) = (Vec::new(), Vec::new(), ExitCode::SUCCESS);
    let columns = vec![CsvColumn::new("id", entry, direction, options)];
    let reporter = Reporter::new(&mut errors, &mut status, false);
    convert(file, columns, options, &mut output, reporter).ok()?;
    (status == ExitCode::SUCCESS).then_some(output)
}

fn check_rows(file: &[u8], entry: Entry) {
    let options = CsvOptions {
        header_row: Some(1),
        nulls: &[],
        quoting: Quoting::Doubled,
        is_ragged: false,
        for_spreadsheet: false,
    };
    let Some(output) = run(file, entry, Direction::Encode, &options) else { return };
    let (old_rows, new_rows) = (rows(file), rows(&output));
    assert_eq!(old_rows.len(), new_rows.len());
    for (old, new) in old_rows.iter().zip(&new_rows) {
        assert_eq!(old.len(), new.len());
        assert!(old.iter().skip(3).all(|cell| !cell.iter().any(u8::is_ascii_alphanumeric)));
        for (index, (old_cell, cell)) in old.iter().zip(new).enumerate() {
            let is_id = str::from_utf8(cell).is_ok_and(|id| entry.decode(id).is_ok());
            let has_key = old_cell.iter().any(u8::is_ascii_digit);
            assert!(if index == 1 { is_id || !has_key } else { old_cell == cell });
        }
        assert!(old.len() > 1 || !old[0].iter().any(u8::is_ascii_digit));
    }
}

fn rows(file: &[u8]) -> Vec<csv::ByteRecord> {
    let reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(file);
    reader.into_byte_records().map(Result::unwrap).collect()
}
