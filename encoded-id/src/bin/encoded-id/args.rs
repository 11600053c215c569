//! The command's arguments.

use std::env;
use std::ffi::OsString;

use clap::{Args, CommandFactory, Parser};

use crate::flags::FormFlags;
use crate::lock::LockArgs;
use crate::lock_flags::LockFlags;
use crate::name::EntityName;
use crate::pasted::is_xor_shaped;
use crate::postgres::SqlArgs;
use crate::scan::ScanArgs;
use crate::table::TableArgs;

/// Convert between public ids and database keys
#[derive(Parser)]
#[command(name = "encoded-id", version)]
pub enum Command {
    /// Print the id of each key
    Encode(ConvertArgs),
    /// Print the key of each id
    Decode(ConvertArgs),
    /// Convert columns of a CSV or TSV file, and change nothing else
    Table(TableArgs),
    /// Find the ids in a log or any other text, and print their keys
    Scan(ScanArgs),
    /// Say what an unknown id could be, likeliest first
    Inspect {
        /// The id, or a URL or some lines of a log
        text: String,
        /// Entities that it may belong to [default: those of the lock]
        #[arg(value_name = "NAME")]
        names: Vec<EntityName>,
        #[command(flatten)]
        lock: LockFlags,
    },
    /// Print each name's pin, and the key at which the closest two names meet
    ZeroPoint {
        /// Entity names
        #[arg(value_name = "NAME", required = true)]
        names: Vec<EntityName>,
    },
    /// Record the ids of the packages here, so that no edit can break them
    Lock(LockArgs),
    /// Make a secret for ENCODED_ID_KEYS
    Keygen,
    /// Write SQL functions that convert xor and sealed ids
    Sql(SqlArgs),
    /// Write a TypeScript module with a type and a check for each entity's ids
    Typescript {
        /// The entities to write [default: all of the lock's]
        #[arg(value_name = "NAME")]
        names: Vec<EntityName>,
        #[command(flatten)]
        lock: LockFlags,
    },
    /// Write a completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
#[command(
    after_help = "The entity is the lock's, unless there is none or a flag describes its ids.\nSealed ids take their secrets from ENCODED_ID_KEYS."
)]
pub struct ConvertArgs {
    /// The entity's name, as in `name = "..."`
    pub name: EntityName,
    /// What to convert; without any, each line of standard input
    #[arg(value_name = "VALUE")]
    pub values: Vec<String>,
    #[command(flatten)]
    pub form: FormFlags,
    #[command(flatten)]
    pub lock: LockFlags,
    /// Convert the global id that wraps the id, as Relay's `node` takes it
    #[arg(long)]
    pub global_id: bool,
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
            None if long.is_some() && !is_xor_shaped(&text) => flags.push(arg),
            None => values.push(arg),
        }
    }
    flags.into_iter().chain(["--".into()]).chain(values).collect()
}
