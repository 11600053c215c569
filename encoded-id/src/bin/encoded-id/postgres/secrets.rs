//! `--secrets`: a psql script that replaces the database's keyring.

use std::env;

use encoded_id::Keyring;

use super::KEYRING;
use crate::Result;

const HEADER: &str = "\
-- Written by `encoded-id sql --secrets`. It holds secrets: pipe it into psql, and do not save it.

\\set ON_ERROR_STOP on
";

pub fn script() -> Result<String> {
    // A keyring does not give its secrets back, so it only checks them.
    Keyring::from_env()?;
    let secrets = env::var("ENCODED_ID_KEYS")?;
    let row = |(secret, number): (&str, u32)| format!("--\t{number}\t\\\\x{}\n", secret.trim());
    let rows: String = secrets.split(',').zip(1..).map(row).collect();
    Ok([HEADER, KEYRING, &include_str!("secrets.sql").replace("{rows}", &rows)].concat())
}
