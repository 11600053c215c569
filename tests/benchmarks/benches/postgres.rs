//! The SQL functions for sealed ids, beside `decode_id` for `xor`. It needs psql, and a superuser's
//! URL in ENCODED_ID_POSTGRES.

mod command;
mod common;

use std::env;
use std::io::Write;
use std::process::{Command, Stdio};

use self::common::Race;

const ROWS: usize = 50_000;
const DATABASE: &str = "encoded_id_benchmark";

fn psql(url: &str, sql: &[u8]) {
    let mut psql = Command::new("psql");
    psql.args(["-Xq", "--set=ON_ERROR_STOP=on", url]).stdin(Stdio::piped()).stdout(Stdio::null());
    let mut psql = psql.spawn().unwrap();
    psql.stdin.take().unwrap().write_all(sql).unwrap();
    assert!(psql.wait().unwrap().success());
}

fn main() {
    let server = env::var("ENCODED_ID_POSTGRES").expect("ENCODED_ID_POSTGRES");
    psql(
        &server,
        format!("DROP DATABASE IF EXISTS {DATABASE}; CREATE DATABASE {DATABASE}").as_bytes(),
    );
    let url = &format!("{server}?dbname={DATABASE}");
    let script = Command::new(command::build())
        .args(["sql", "--dialect=postgres", "--sealed", "--secrets", "--lock=benches/shop.lock"])
        .env("ENCODED_ID_KEYS", "000102030405060708090a0b0c0d0e0f")
        .output();
    psql(url, &script.unwrap().stdout);
    let table = format!(
        "CREATE TABLE ids AS SELECT narrow, wide, uuid, encode_id('Scheme', narrow) AS xor_id,
            seal_id('Order', narrow) AS narrow_id, seal_id('Order', wide) AS wide_id,
            seal_id('Document', uuid) AS uuid_id, seal_id('Upload', uuid) AS caseless_id
        FROM generate_series(1, {ROWS}) AS narrow,
            LATERAL (SELECT narrow::bigint << 32, md5(narrow::text)::uuid) AS others (wide, uuid)"
    );
    psql(url, table.as_bytes());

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
    ];
    let race = calls.into_iter().fold(Race::new("PostgreSQL, per row", ROWS), |race, call| {
        let query =
            format!("SET max_parallel_workers_per_gather = 0; SELECT count({call}) FROM ids");
        race.job(call, move || psql(url, query.as_bytes()))
    });
    race.rounds(7).run();
    psql(&server, format!("DROP DATABASE {DATABASE}").as_bytes());
}
