//! The command's arguments.

use std::env;
use std::ffi::OsString;

use clap::{Args, CommandFactory, Parser, ValueEnum};

use crate::name::Name;

/// Convert between public ids and database keys
#[derive(Parser)]
#[command(name = "encoded-id", version)]
pub enum Command {
    /// Print the id of each key
    Encode(Convert),
    /// Print the key of each id
    Decode(Convert),
    /// Say what an unknown id could be, likeliest first
    Inspect {
        /// The id
        text: String,
        /// Entities that it may belong to
        #[arg(value_name = "NAME")]
        names: Vec<Name>,
    },
    /// Print each name's pin, and the key at which the closest two names meet
    ZeroPoint {
        /// Entity names
        #[arg(value_name = "NAME", required = true)]
        names: Vec<Name>,
    },
    /// Make a secret for ENCODED_ID_KEYS
    Keygen,
    /// Write SQL functions that encode and decode xor ids
    Sql {
        /// The database
        #[arg(long)]
        dialect: Dialect,
        /// Every entity that the functions should know
        #[arg(value_name = "NAME", required = true)]
        names: Vec<Name>,
    },
    /// Write a completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
#[command(after_help = "Sealed ids take their secrets from ENCODED_ID_KEYS.")]
pub struct Convert {
    /// The entity's name, as in `name = "..."`
    pub name: Name,
    /// What to convert; without any, each line of standard input
    #[arg(value_name = "VALUE")]
    pub values: Vec<String>,
    /// The wire format
    #[arg(long, default_value = "xor")]
    pub format: Format,
    /// The key type [default: i64 for xor and sealed or with --max-key, else string]
    #[arg(long, ignore_case = true)]
    pub key: Option<Key>,
    /// Refuse keys outside 0..=MAX_KEY
    #[arg(long, value_parser = integer)]
    pub max_key: Option<u64>,
    /// For xor: end ids with `=` padding
    #[arg(long)]
    pub padded: bool,
    /// For sealed: what comes before the `_`
    #[arg(long, required_if_eq("format", "sealed"), value_parser = prefix)]
    pub prefix: Option<String>,
    /// The namespace of global ids [default: the name]
    #[arg(long)]
    pub namespace: Option<String>,
    /// For global: write unpadded base64url
    #[arg(long)]
    pub url_safe: bool,
    /// Convert the global id that wraps the id, as Relay's `node` takes it
    #[arg(long)]
    pub global_id: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Xor,
    Sealed,
    Base64url,
    Global,
    Raw,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Key {
    I16,
    I32,
    I64,
    U32,
    U64,
    String,
    Uuid,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Dialect {
    #[value(alias = "postgresql")]
    Postgres,
}

/// As in Rust, so that a `max_key` can be pasted.
fn integer(text: &str) -> Result<u64, std::num::ParseIntError> {
    let digits = text.replace('_', "");
    digits.strip_prefix("0x").map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16))
}

pub fn prefix(text: &str) -> Result<String, &'static str> {
    let valid = matches!(text.as_bytes(), [b'a'..=b'z', rest @ ..]
        if rest.len() < 16 && rest.iter().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9')));
    if valid { Ok(text.into()) } else { Err("use 1 to 16 of `a-z0-9`, a letter first") }
}

pub fn parse() -> Command {
    Command::parse_from(values_last(env::args_os().collect()))
}

/// Moves whatever is not a known flag behind a `--`, as ids and keys may start with `-`.
///
/// clap's own `allow_hyphen_values` would take every flag after the first value for a value too.
fn values_last(args: Vec<OsString>) -> Vec<OsString> {
    let mut command = Command::command();
    command.build();
    let takes_ids = args
        .get(1)
        .filter(|name| ["encode", "decode", "inspect"].iter().any(|known| name == known));
    let Some(subcommand) = takes_ids.and_then(|name| command.find_subcommand(name)) else {
        return args;
    };

    let mut args = args.into_iter();
    let (mut flags, mut values): (Vec<_>, Vec<_>) = (args.by_ref().take(2).collect(), Vec::new());
    while let Some(arg) = args.next() {
        let text = arg.to_string_lossy().into_owned();
        let long = text.strip_prefix("--").and_then(|rest| rest.split('=').next());
        match subcommand.get_arguments().find(|flag| long.is_some() && flag.get_long() == long) {
            Some(flag) => {
                flags.push(arg);
                if flag.get_action().takes_values() && !text.contains('=') {
                    flags.extend(args.next());
                }
            }
            None if text == "-h" => flags.push(arg),
            None if text == "--" => values.extend(args.by_ref()),
            // A mistyped flag is left for clap to refuse, or it could pass for a string key.
            None if long.is_some() && !crate::inspect::is_xor_shaped(&text) => flags.push(arg),
            None => values.push(arg),
        }
    }
    flags.into_iter().chain(["--".into()]).chain(values).collect()
}
