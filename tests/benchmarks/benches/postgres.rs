//! The SQL functions for sealed ids, beside `decode_id` for `xor`. It needs psql, and a superuser's
//! URL in ENCODED_ID_POSTGRES.

mod command;
mod common;

use std::cell::RefCell;
use std::env;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use self::common::Race;

const ROWS: usize = 5_000;
const DATABASE: &str = "encoded_id_benchmark";

/// One connection, so that no job's time has the start of psql in it.
struct Psql(RefCell<Child>);

impl Psql {
    fn run(&self, sql: &str) {
        let mut psql = self.0.borrow_mut();
        writeln!(psql.stdin.as_mut().unwrap(), "{sql}\n\\echo done").unwrap();
        let mut lines = BufReader::new(psql.stdout.as_mut().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap() == "done"));
    }
}

fn main() {
    let server = env::var("ENCODED_ID_POSTGRES").expect("ENCODED_ID_POSTGRES");
    let mut psql = Command::new("psql");
    psql.args(["-Xq", "--set=ON_ERROR_STOP=on", &server]);
    let psql = &Psql(psql.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap().into());
    psql.run(&format!(
        "DROP DATABASE IF EXISTS {DATABASE}; CREATE DATABASE {DATABASE};
        \\connect {DATABASE}
        SET max_parallel_workers_per_gather = 0;"
    ));
    let script = Command::new(command::build())
        .args(["sql", "--dialect=postgres", "--sealed", "--secrets", "--lock=benches/shop.lock"])
        .env("ENCODED_ID_KEYS", "000102030405060708090a0b0c0d0e0f")
        .output();
    psql.run(str::from_utf8(&script.unwrap().stdout).unwrap());
    let table = format!(
        "CREATE TABLE ids AS SELECT narrow, wide, uuid, encode_id('Scheme', narrow) AS xor_id,
            seal_id('Order', narrow) AS narrow_id, seal_id('Order', wide) AS wide_id,
            seal_id('Document', uuid) AS uuid_id, seal_id('Upload', uuid) AS caseless_id
        FROM generate_series(1, {ROWS}) AS narrow,
            LATERAL (SELECT narrow::bigint << 32, md5(narrow::text)::uuid) AS others (wide, uuid);"
    );
    psql.run(&table);

    let calls = [
        "decode_id('Scheme', xor_id)",
        "open_id('Order', narrow_id)",
        "open_id('Order', wide_id)",
        "open_uuid('Document', uuid_id)",
        "open_uuid('Upload', caseless_id)",
        "seal_id('Order', narrow)",
        "seal_id('Order', wide)",
        "seal_id('Document', uuid)",
        "seal_id('Upload', uuid)",
        "seal_id('Upload', uuid::text)",
    ];
    let race = calls.into_iter().fold(Race::new("PostgreSQL, per row", ROWS), |race, call| {
        race.job(call, move || psql.run(&format!("SELECT count({call}) FROM ids;")))
    });
    race.run();
    psql.run(&format!("\\connect postgres\nDROP DATABASE {DATABASE};"));
}
