//! Ten million lines through the command, beside `cut -c1-`, and a million rows beside the `csv` crate.

mod command;
mod common;

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use self::common::Race;

const LINES: usize = 10_000_000;
const ROWS: usize = 1_000_000;
const ROUNDS: usize = 7;
/// In this lock, Scheme is sealed.
const LOCK: &str = "--lock=../vectors/v1.lock";

fn pipe(program: impl AsRef<OsStr>, args: &[&str], input: &Path, output: impl Into<Stdio>) {
    let status = Command::new(program)
        .args(args)
        .env("ENCODED_ID_KEYS", "000102030405060708090a0b0c0d0e0f")
        .stdin(File::open(input).unwrap())
        .stdout(output)
        .status();
    assert!(status.unwrap().success());
}

fn main() {
    let encoded_id = &command::build();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let files = [folder.join("keys.txt"), folder.join("ids.txt")];
    let [keys, ids] = &files;
    fs::write(keys, (1..=LINES).map(|key| key.to_string() + "\n").collect::<String>()).unwrap();
    for (title, flags) in [("xor", &["Scheme", "--no-lock"]), ("sealed", &["Scheme", LOCK])] {
        let args = |direction| [&[direction], &flags[..]].concat();
        pipe(encoded_id, &args("encode"), keys, File::create(ids).unwrap());
        for (direction, input) in [("encode", keys), ("decode", ids)] {
            Race::new(&format!("{title}: {direction}, per line"), LINES)
                .rounds(ROUNDS)
                .job("cut -c1-", || pipe("cut", &["-c1-"], input, Stdio::null()))
                .job("encoded-id", || pipe(encoded_id, &args(direction), input, Stdio::null()))
                .run();
        }
    }

    let header = "id,name,units,price,street,town,created,status,note,scheme\n".to_owned();
    let row = |key| {
        format!(
            "{key},Dock Yard,120,9.50,1 Quay Street,Hull,2024-05-01,open,\"a, b\",{}\n",
            key / 3
        )
    };
    fs::write(keys, (1..=ROWS).map(row).fold(header, |file, row| file + &row)).unwrap();
    for (title, lock) in [("xor", "--no-lock"), ("sealed", LOCK)] {
        let args = |flag| ["table", flag, "id=Scheme", "--spreadsheet", lock];
        pipe(encoded_id, &args("--encode"), keys, File::create(ids).unwrap());
        for (flag, input) in [("--encode", keys), ("--decode", ids)] {
            Race::new(&format!("{title}: table {flag}, per row"), ROWS)
                .rounds(ROUNDS)
                .job("a copy through csv", || copy(input))
                .job("encoded-id", || pipe(encoded_id, &args(flag), input, Stdio::null()))
                .run();
        }
    }
    files.iter().try_for_each(fs::remove_file).unwrap();
}

fn copy(file: &Path) {
    let (mut reader, mut writer) =
        (csv::Reader::from_path(file).unwrap(), csv::Writer::from_writer(std::io::sink()));
    let mut record = csv::ByteRecord::new();
    while reader.read_byte_record(&mut record).unwrap() {
        writer.write_byte_record(&record).unwrap();
    }
}
