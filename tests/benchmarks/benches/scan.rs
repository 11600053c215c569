//! `scan` beside `grep -oE`, on a log with an id in every tenth line.

mod command;
mod common;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use self::common::Race;

const LINES: usize = 1_000_000;
const LOCK: &str = "--lock=benches/shop.lock";
const PREFIXES: &str = "(ord|inv|doc|tkt|up|user)_[0-9A-Za-z]+";

fn command(program: &Path, args: &[&str]) -> Command {
    let mut command = Command::new(program);
    // grep is fastest in the C locale.
    command
        .args(args)
        .env("LC_ALL", "C")
        .env("ENCODED_ID_KEYS", "000102030405060708090a0b0c0d0e0f");
    command
}

/// Some of its words start like a prefix, as in a real log.
fn log_line(random: &mut fastrand::Rng, id: &str) -> String {
    let path = random.choice(["orders", "invoices", "documents", "uploads", "health"]).unwrap();
    let (second, trace, millis) = (random.u8(10..60), random.u64(..), random.u16(..900));
    format!(
        "{{\"time\":\"2025-03-04T10:21:{second}Z\",\"level\":\"info\",\"trace_id\":\"{trace:016x}\",\
         \"path\":\"/api/{path}/{id}\",\"status\":200,\"duration_ms\":{millis},\
         \"message\":\"looked up the record\"}}\n"
    )
}

fn main() {
    let encoded_id = &command::build();
    let keys: Vec<_> = (1..=10_000).map(|key| key.to_string()).collect();
    let ids = ["Order", "Invoice", "Ticket"].map(|name| {
        let output = command(encoded_id, &["encode", name, LOCK]).args(&keys).output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    });
    let ids: Vec<_> = ids.iter().flat_map(|ids| ids.lines()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let line = |number| {
        let id = if number % 10 == 0 { ids[random.usize(..ids.len())] } else { "" };
        log_line(&mut random, id)
    };
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let [log, found] = &["api.log", "found.txt"].map(|name| folder.join(name));
    fs::write(log, (0..LINES).map(line).collect::<String>()).unwrap();

    // To /dev/null, grep would stop at its first match.
    let run = |program: &Path, args: &[&str]| {
        let output = command(program, args).arg(log).stdout(File::create(found).unwrap()).output();
        assert!(output.unwrap().status.success());
    };
    let grep = || run(Path::new("grep"), &["-oE", PREFIXES]);
    let scan = || run(encoded_id, &["scan", LOCK]);
    for job in [&grep as &dyn Fn(), &scan] {
        job();
        assert_eq!(fs::read_to_string(found).unwrap().lines().count(), LINES / 10);
    }
    Race::new("scan, per line", LINES)
        .rounds(7)
        .job("grep -oE", grep)
        .job("scan", scan)
        .job("scan --replace", || run(encoded_id, &["scan", "--replace", LOCK]))
        .run();
    [log, found].iter().try_for_each(fs::remove_file).unwrap();
}
