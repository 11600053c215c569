//! `lock`: writes or checks `encoded-id.lock`.

mod args;
mod cargo;
mod collect;
mod file;
mod packages;
mod wrapper;

use std::collections::BTreeSet;
use std::env;
use std::io::Write;

use encoded_id_core::declaration::syntax::Quoted;
use encoded_id_core::lock::{FILE_NAME, FoundEntity, Lock, Updated, Version, update};

pub use self::args::LockArgs;
use self::collect::{Collected, collect};
pub use self::file::open;
pub use self::wrapper::wrap_rustc;
use crate::{Result, warn};

pub fn run(args: LockArgs, out: &mut impl Write) -> Result<()> {
    let folder = env::current_dir()?;
    let path = folder.join(FILE_NAME);
    let old = file::open_sides(&path)?;
    let earlier = args.against.as_deref().map(file::open_earlier).transpose()?;

    // What has or may have entities, and is not guarded.
    let mut gaps = Vec::new();
    let locals = packages::find(&folder, &old, &args.cargo, &mut gaps)?;
    let Collected { found, departures, mut scope } =
        collect(&locals, &folder, &old, &args.cargo, &mut gaps)?;
    let warnings = found.iter().flat_map(|found| {
        found.warnings.iter().map(|warning| format!("{}: {warning}", found.site))
    });
    // Each build reports them again.
    warnings.collect::<BTreeSet<_>>().iter().chain(&gaps).for_each(warn);
    let is_missing = |name: &&String| !found.iter().any(|found| found.declaration.name() == *name);
    scope.extend(args.keep.iter().filter(is_missing).map(|name| format!("; not {}", Quoted(name))));

    let (is_check, is_partial) = (args.check, !args.cargo.packages().is_empty());
    let overrides = args.overrides();
    // A package of another lock can be among those that were built.
    let is_unexcused = |name: &String| {
        old.iter().any(|lock| lock.records.contains_key(name)) && !overrides.retire.contains(name)
    };
    let departures = departures.into_iter().filter(|(name, _)| is_unexcused(name));
    let errors: Vec<_> = departures.map(|(_, error)| error).collect();
    let updated = if errors.is_empty() { update(&old, &found, &overrides) } else { Err(errors) };
    let Updated { lock: new, changes } = updated.map_err(|errors| {
        let hint = "\n\nif an entity has moved between packages, select both, or none";
        errors.join("\n\nerror: ") + if is_partial { hint } else { "" }
    })?;
    changes.iter().try_for_each(|change| writeln!(out, "{change}"))?;
    if let Some(earlier) = earlier {
        check_against(&new, &earlier, &found)?;
    }
    match &old[..] {
        [old] if old.agrees_with(&new) && (is_check || old.version == new.version) => {
            if old.version == Version::V1 {
                warn("the lock is of version 1, so it does not guard `pk`\nrun `encoded-id lock`");
            }
            let state =
                if gaps.is_empty() { "is current" } else { "needs no change, but has gaps" };
            writeln!(out, "{FILE_NAME} {state} (looked at: {scope})")?;
        }
        [_, _, ..] if is_check => {
            return Err(
                format!("{FILE_NAME} is in the middle of a merge; run `encoded-id lock`").into()
            );
        }
        _ if is_check => {
            let cause =
                if changes.is_empty() && !old.is_empty() { ", as it lacks a `pk`" } else { "" };
            return Err(format!("{FILE_NAME} is not current{cause}; run `encoded-id lock`").into());
        }
        _ => {
            file::replace(&path, &new.to_string())
                .map_err(|error| format!("cannot write {FILE_NAME}: {error}"))?;
            let how = match &old[..] {
                [] => {
                    file::touch_sources(&folder, &new);
                    ""
                }
                [_, _, ..] => " from both sides of the merge",
                [old] if old.version != new.version => " as version 2",
                _ => "",
            };
            writeln!(out, "wrote {FILE_NAME}{how} (looked at: {scope})")?;
        }
    }
    Ok(())
}

fn check_against(new: &Lock, earlier: &Lock, found: &[FoundEntity]) -> Result<()> {
    if earlier.strict && !new.strict {
        warn("the earlier lock is `strict`, and this one is not\nrun `encoded-id lock --strict`");
    }
    let errors = new.breaks(earlier, found);
    if errors.is_empty() {
        return Ok(());
    }
    Err(format!(
        "this would break ids that the earlier lock has, as after a revert or a deleted record\n\n{}\n\n\
         put the earlier {FILE_NAME} back and run `encoded-id lock`, which says how to keep them or give them up",
        errors.join("\n\n")
    )
    .into())
}
