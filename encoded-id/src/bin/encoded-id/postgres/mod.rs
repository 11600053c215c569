//! `sql --dialect postgres`.

mod literal;
mod sealed;
mod secrets;
mod xor;

use std::io::{self, Write};

use clap::{Args, ValueEnum};
use encoded_id::catalog::Catalog;
use encoded_id::migration::FormatKind;
use encoded_id_core::key::{KeyRange, PartType};
use encoded_id_lock::declaration::{Declaration, DeclaredForm, FormOptions};

use crate::flags::UsageError;
use crate::lock_flags::LockFlags;
use crate::name::{EntityName, distinct};
use crate::{Result, lock};

/// Begins a transaction, and makes the table of secrets. `--sealed` and `--secrets` both start with
/// it, so that they can run in either order.
const KEYRING: &str = include_str!("keyring.sql");

#[derive(Args)]
pub struct SqlArgs {
    /// The database
    #[arg(long)]
    dialect: Dialect,
    /// Every entity that the functions should know [default: those of the lock]
    #[arg(value_name = "NAME")]
    names: Vec<EntityName>,
    /// Add seal_id, open_id and open_uuid, for sealed ids. The script holds no secret
    #[arg(long)]
    sealed: bool,
    /// Write a psql script that loads ENCODED_ID_KEYS for the functions of --sealed
    #[arg(long)]
    secrets: bool,
    #[command(flatten)]
    lock: LockFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Dialect {
    #[value(alias = "postgresql")]
    Postgres,
}

pub fn run(args: &SqlArgs, out: &mut impl Write) -> Result<()> {
    let Dialect::Postgres = args.dialect;
    if !args.secrets {
        return write_functions(args, out);
    }
    // Nothing is written unless both can be. The secrets go first, as their header warns of them.
    let mut script = secrets::script()?.into_bytes();
    if args.sealed {
        write_functions(args, &mut script)?;
    }
    Ok(out.write_all(&script)?)
}

fn write_functions(args: &SqlArgs, out: &mut impl Write) -> Result<()> {
    if args.sealed && args.lock.path()?.is_none() {
        let cause = "--sealed takes its entities from a lock; run it beside one, or give --lock";
        return Err(UsageError(cause.into()).into());
    }
    let entities = declarations(&args.names, &args.lock)?;
    for what in entities.iter().flat_map(|entity| left_out(entity, args.sealed)) {
        writeln!(io::stderr(), "left out: {what}")?;
        writeln!(out, "-- Left out: {what}")?;
    }
    let xor: Vec<_> = entities.iter().filter(|entity| xor::has(entity)).collect();
    let sealed: Vec<_> = entities.iter().filter(|entity| sealed::has(entity)).collect();
    let script = match (args.sealed, xor.is_empty(), sealed.is_empty()) {
        (true, _, true) => {
            return Err("there is no `sealed` entity with integer or UUID keys".into());
        }
        (true, true, false) => sealed::script(&sealed, ""),
        (true, false, false) => sealed::script(&sealed, &xor::script(&xor)),
        (false, true, true) => return Err("there is no `xor` entity".into()),
        (false, true, false) => return Err("there is no `xor` entity; add --sealed".into()),
        (false, false, _) => xor::script(&xor),
    };
    Ok(out.write_all(script.as_bytes())?)
}

/// The ids of `entity` that no function reads, in words.
fn left_out(entity: &Declaration, with_sealed: bool) -> Vec<String> {
    let (name, format) = (entity.name(), entity.forms[0].format);
    let reads: fn(&DeclaredForm) -> bool = match format {
        _ if with_sealed && sealed::has(entity) => sealed::reads,
        _ if xor::has(entity) => xor::reads,
        FormatKind::Sealed if with_sealed => {
            return vec![format!("{name:?}, which has `{}` keys", entity.keys.parts)];
        }
        _ => return vec![format!("{name:?}, which is `{format}`")],
    };
    let others = entity.forms.iter().enumerate().filter(|(_, form)| !reads(form));
    let describe = |(index, form): (usize, &DeclaredForm)| {
        let age = if index == 0 { "current" } else { "older" };
        format!("the {age} `{}` ids of {name:?}", form.format)
    };
    others.map(describe).collect()
}

fn declarations(names: &[EntityName], flags: &LockFlags) -> Result<Vec<Declaration>> {
    let names = distinct(names);
    let Some(path) = flags.path()? else {
        if names.is_empty() {
            return Err(UsageError(
                "there is no lock here; give each entity's NAME, or --lock".into(),
            )
            .into());
        }
        flags.warn_of_plain_xor();
        let keys = KeyRange::of(PartType::I64);
        let plain = |name: &EntityName| Declaration {
            keys,
            forms: vec![FormOptions::default().current(&name.text)],
        };
        return Ok(names.into_iter().map(plain).collect());
    };
    let catalog = Catalog::open(&path)?;
    names.iter().try_for_each(|name| catalog.get(&name.text).map(drop))?;
    let is_wanted = |entity: &Declaration| {
        names.is_empty() || names.iter().any(|name| name.text == entity.name())
    };
    Ok(lock::open(&path)?
        .records
        .into_values()
        .filter_map(|record| record.live)
        .filter(is_wanted)
        .collect())
}
