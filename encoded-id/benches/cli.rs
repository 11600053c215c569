//! Ten million lines through the command, beside `cut -c1-` on the same file.

mod common;

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use self::common::Race;

const LINES: usize = 10_000_000;
const ENCODED_ID: &str = env!("CARGO_BIN_EXE_encoded-id");

fn pipe(program: &str, args: &[&str], input: &Path, output: impl Into<Stdio>) {
    let status =
        Command::new(program).args(args).stdin(File::open(input).unwrap()).stdout(output).status();
    assert!(status.unwrap().success());
}

fn main() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (keys, ids) = (folder.join("keys.txt"), folder.join("ids.txt"));
    fs::write(&keys, (1..=LINES).map(|key| key.to_string() + "\n").collect::<String>()).unwrap();
    pipe(ENCODED_ID, &["encode", "Scheme"], &keys, File::create(&ids).unwrap());

    for (direction, input) in [("encode", &keys), ("decode", &ids)] {
        Race::new(&format!("{direction}, per line"), LINES)
            .job("cut -c1-", || pipe("cut", &["-c1-"], input, Stdio::null()))
            .job("encoded-id", || pipe(ENCODED_ID, &[direction, "Scheme"], input, Stdio::null()))
            .run();
        fs::remove_file(input).unwrap();
    }
}
