//! `lock`: writes or checks `encoded-id.lock`.

mod cargo;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::time::SystemTime;
use std::{env, process};

use clap::Args;
use encoded_id_core::declaration::syntax::Quoted;
use encoded_id_core::lock::{FILE_NAME, FoundEntity, Lock, Overrides, portable};

pub use self::cargo::wrap_rustc;
use self::cargo::{Package, Workspace};
use crate::Result;

#[derive(Args)]
#[command(
    after_help = "Without a flag for features, it builds with the default ones and then with all."
)]
pub struct LockArgs {
    /// Write nothing, and exit with 1 if the file is not current
    #[arg(long)]
    check: bool,
    /// Give up the ids of this entity that would no longer be read
    #[arg(long, value_name = "NAME")]
    retire: Vec<String>,
    /// Let several structs with the same ids hold this name
    #[arg(long, value_name = "NAME")]
    share: Vec<String>,
    /// Leave the record of this entity as it is, though the build does not have it
    #[arg(long, value_name = "NAME")]
    keep: Vec<String>,
    /// Make every entity strict from now on
    #[arg(long)]
    strict: bool,
    /// Features to build with, as for cargo
    #[arg(long, short = 'F')]
    features: Vec<String>,
    /// Build with all features, and only so
    #[arg(long)]
    all_features: bool,
    /// Build without the default features
    #[arg(long)]
    no_default_features: bool,
    /// Build for this target; may be repeated
    #[arg(long, value_name = "TRIPLE")]
    target: Vec<String>,
}

pub fn run(args: LockArgs, out: &mut impl Write) -> Result<()> {
    let folder = env::current_dir()?.canonicalize()?;
    let path = folder.join(FILE_NAME);
    let old = path.try_exists()?.then(|| open(&path)).transpose()?;
    let workspace = cargo::workspace()?;
    let packages = covered(&workspace, &folder, old.is_none())?;
    let sightings = collect(&args, &packages, &folder)?;

    let LockArgs { retire, share, keep, strict, .. } = args;
    let before = old.clone().unwrap_or_default();
    let new = before.update(&sightings, &Overrides { retire, share, keep, strict });
    let new = new.map_err(|errors| errors.join("\n\nerror: "))?;
    for change in changes(&before, &new) {
        writeln!(out, "{change}")?;
    }
    match old {
        Some(old) if old == new => writeln!(out, "{FILE_NAME} is current")?,
        _ if args.check => {
            return Err(format!("{FILE_NAME} is not current; run `encoded-id lock`").into());
        }
        _ => {
            replace(&path, &new.to_string())
                .map_err(|error| format!("cannot write {FILE_NAME}: {error}"))?;
            if old.is_none() {
                touch_sources(&folder, &new);
            }
            writeln!(out, "wrote {FILE_NAME}")?;
        }
    }
    Ok(())
}

pub fn open(path: &Path) -> Result<Lock> {
    Ok(Lock::open(path).map_err(|damage| damage.of(path.display()))?)
}

/// The packages whose nearest lock is the one in `folder`.
fn covered<'a>(workspace: &'a Workspace, folder: &Path, is_new: bool) -> Result<Vec<&'a Package>> {
    let has_lock = |folder: &&Path| folder.join(FILE_NAME).exists();
    let is_covered = |package: &&Package| {
        package.folder.starts_with(folder)
            && !package
                .folder
                .ancestors()
                .take_while(|&below| below != folder)
                .any(|below| has_lock(&below))
    };
    let packages: Vec<_> = workspace.packages.iter().filter(is_covered).collect();
    if packages.is_empty() {
        return Err(
            "there is no package for a lock here to cover; run it where Cargo.toml is".into()
        );
    }
    // A new lock would hide the records that one above has of these packages.
    let mut above =
        folder.ancestors().skip(1).take_while(|above| above.starts_with(&workspace.root));
    if is_new && let Some(outer) = above.find(has_lock) {
        let lock = open(&outer.join(FILE_NAME))?;
        let mut structs = lock.records.values().flat_map(|record| &record.structs);
        if structs.any(|locked| outer.join(&locked.package).starts_with(folder)) {
            return Err(format!(
                "the lock in {} covers these packages; run it there",
                outer.display()
            )
            .into());
        }
    }
    Ok(packages)
}

fn collect(args: &LockArgs, packages: &[&Package], folder: &Path) -> Result<Vec<FoundEntity>> {
    let mut flags: Vec<_> =
        args.features.iter().map(|features| format!("--features={features}")).collect();
    flags.extend(args.all_features.then(|| "--all-features".into()));
    flags.extend(args.no_default_features.then(|| "--no-default-features".into()));
    let tries_all = flags.is_empty() && packages.iter().any(|package| package.has_features);
    flags.extend(args.target.iter().map(|target| format!("--target={target}")));

    let built = cargo::collect(packages, &flags)?;
    let mut sightings =
        built.map_err(|errors| format!("the packages do not build\n\n{}", errors.trim_end()))?;
    if tries_all {
        flags.push("--all-features".into());
        match cargo::collect(packages, &flags)? {
            Ok(more) => sightings.extend(more),
            Err(_) => writeln!(
                io::stderr(),
                "warning: the packages do not build with all features at once, so only the default \
                 ones were seen; pass `--features`"
            )?,
        }
    }

    // Other packages of the workspace are built too, if these depend on them.
    let own = |mut sighting: FoundEntity| {
        let package = Path::new(&sighting.locked.package).canonicalize().ok()?;
        packages.iter().find(|covered| covered.folder == package)?;
        sighting.locked.package = portable(package.strip_prefix(folder).ok()?);
        Some(sighting)
    };
    Ok(sightings.into_iter().filter_map(own).collect())
}

fn changes(old: &Lock, new: &Lock) -> Vec<String> {
    let mut changes = Vec::new();
    for (name, record) in &new.records {
        let (was, name) = (old.records.get(name), Quoted(name));
        match was {
            None => changes.push(format!("added {name}")),
            Some(was) if was.retired != record.retired => {
                changes.push(format!("retired ids of {name}"))
            }
            Some(was) if was != record => changes.push(format!("changed {name}")),
            Some(_) => {}
        }
        let left = was
            .iter()
            .flat_map(|was| &was.structs)
            .filter(|old| !record.structs.iter().any(|locked| locked.is(old)));
        changes.extend(left.map(|locked| format!("  `{}` no longer has it", locked.path)));
    }
    let renamed = old.records.keys().filter(|name| !new.records.contains_key(*name));
    changes.extend(renamed.map(|name| format!("renamed {}", Quoted(name))));
    changes
}

/// No reader sees half of the file, and a crash leaves the old one.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let draft = path.with_extension(format!("lock.{}.tmp", process::id()));
    let mut file = File::create_new(&draft)?;
    let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&draft, &path)).inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// A crate that was built with no lock does not watch for one, so it is made to build again.
fn touch_sources(folder: &Path, lock: &Lock) {
    for locked in lock.records.values().flat_map(|record| &record.structs) {
        let file = locked.file.as_ref().map(|file| folder.join(&locked.package).join(file));
        // At worst, the lock takes effect with the next edit.
        if let Some(Ok(file)) = file.map(|file| File::options().append(true).open(file)) {
            let _ = file.set_modified(SystemTime::now());
        }
    }
}
