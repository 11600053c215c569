//! `lock`: writes or checks `encoded-id.lock`.

mod args;
mod cargo;
mod collect;
mod file;
mod packages;
mod replace;
mod wrapper;

use std::env;
use std::io::Write;

use encoded_id_lock::declaration::syntax::Quoted;
use encoded_id_lock::{FILE_NAME, FoundEntity, Lock, Updated, Version, update};

pub use self::args::LockArgs;
use self::collect::{Collected, collect};
pub use self::file::open;
use self::replace::replace;
pub use self::wrapper::wrap_rustc;
use crate::{Result, warn};

/// How often to start again when something else writes the lock during a run.
const ATTEMPTS: usize = 20;

pub fn run(args: LockArgs, out: &mut impl Write) -> Result<()> {
    for _ in 0..ATTEMPTS {
        let mut report = String::new();
        match attempt(&args, &mut report) {
            Ok(Attempt::Overtaken) => warn(format_args!("{FILE_NAME} has changed; starting again")),
            done => {
                out.write_all(report.as_bytes())?;
                return done.map(drop);
            }
        }
    }
    Err(format!("something else keeps changing {FILE_NAME}; run this again when it has stopped")
        .into())
}

enum Attempt {
    Done,
    /// The file changed after it was read, so nothing was written.
    Overtaken,
}

/// `report` gets what to print.
fn attempt(args: &LockArgs, report: &mut String) -> Result<Attempt> {
    let folder = env::current_dir()?;
    let path = folder.join(FILE_NAME);
    let bytes = file::read(&path)?;
    let old = file::sides(&path, bytes.as_deref())?;
    let earlier = args.against.as_deref().map(file::open_earlier).transpose()?;

    // A warning for each package or build that may have entities which the lock does not guard.
    let mut gaps = Vec::new();
    let locals = packages::find(&folder, &old, &args.cargo, &mut gaps)?;
    let collected = collect(&locals, &folder, &old, &args.cargo, &mut gaps)?;
    gaps.iter().for_each(warn);

    let Updated { lock: new, changes, warnings } = next_lock(&old, &collected, args)?;
    warnings.iter().for_each(warn);
    report.extend(changes.iter().map(|change| format!("{change}\n")));
    if let Some(earlier) = earlier {
        check_against(&new, &earlier, &collected.found)?;
    }

    let not_current = |fault| Err(format!("{FILE_NAME} {fault}; run `encoded-id lock`").into());
    let outcome = match &old[..] {
        [old] if old.agrees_with(&new) && (args.check || old.version == new.version) => {
            if old.version == Version::V1 {
                warn("the lock is of version 1, so it does not guard `pk`\nrun `encoded-id lock`");
            }
            let state =
                if gaps.is_empty() { "is current" } else { "needs no change, but has gaps" };
            format!("{FILE_NAME} {state}")
        }
        [_, _, ..] if args.check => return not_current("is in the middle of a merge"),
        [_] if args.check && changes.is_empty() => {
            return not_current("is not current, as it lacks a `pk`");
        }
        _ if args.check => return not_current("is not current"),
        _ => {
            let target = &locals[0].package.target_folder;
            let is_written = replace(&path, bytes.as_deref(), &new.to_string(), target)
                .map_err(|error| format!("cannot write {FILE_NAME}: {error}"))?;
            if !is_written {
                return Ok(Attempt::Overtaken);
            }
            if old.is_empty() {
                file::touch_sources(&folder, &new);
            }
            written(&old, &new)
        }
    };
    let kept = args.keep.iter().filter(|name| !collected.has(name));
    let kept: String = kept.map(|name| format!("; not {}", Quoted(name))).collect();
    *report += &format!("{outcome} (looked at: {}{kept})\n", collected.scope);
    Ok(Attempt::Done)
}

fn next_lock(old: &[Lock], collected: &Collected, args: &LockArgs) -> Result<Updated> {
    let overrides = args.overrides();
    // A package of another lock can be among those that were built.
    let is_guarded = |name: &String| {
        old.iter().any(|lock| lock.records.contains_key(name)) && !overrides.retire.contains(name)
    };
    let ids_of_errors = collected.ids_of_errors.iter().filter(|(name, _)| is_guarded(name));
    let errors: Vec<_> = ids_of_errors.map(|(_, error)| error.clone()).collect();
    let updated =
        if errors.is_empty() { update(old, &collected.found, &overrides) } else { Err(errors) };
    updated.map_err(|errors| {
        let mut message = errors.join("\n\nerror: ");
        if errors.len() > 1 || overrides.names().next().is_some() {
            message += "\n\nnothing was written; pass all the flags that you need in one run";
        }
        if !args.cargo.packages().is_empty() {
            message += "\n\nif an entity has moved between two packages, select both";
        }
        message.into()
    })
}

fn written(old: &[Lock], new: &Lock) -> String {
    let how = match old {
        [_, _, ..] => " from both sides of the merge",
        [old] if old.version != new.version => " as version 2",
        _ => "",
    };
    format!("wrote {FILE_NAME}{how}")
}

fn check_against(new: &Lock, earlier: &Lock, found: &[FoundEntity]) -> Result<()> {
    if earlier.strict && !new.strict {
        warn("the earlier lock is `strict`, and this one is not\nrun `encoded-id lock --strict`");
    }
    let errors = new.broken_since(earlier, found);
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
