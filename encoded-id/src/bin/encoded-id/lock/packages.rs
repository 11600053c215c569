//! Which local packages a lock covers.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use encoded_id_lock::{Lock, LockPlace, is_third_party};

use super::args::CargoArgs;
use super::cargo::{self, Package};
use super::file;
use crate::Result;

/// A member of the workspace, or a path dependency of one.
pub struct LocalPackage {
    pub package: Package,
    pub is_member: bool,
    pub coverage: Coverage,
}

#[derive(PartialEq)]
pub enum Coverage {
    /// This lock covers the package, and records its folder as this path.
    Here(String),
    Elsewhere,
    Nowhere,
}

/// The local packages, and whether the lock in `folder` covers each. `old` is that lock's present
/// content.
pub fn find(
    folder: &Path,
    old: &[Lock],
    args: &CargoArgs,
    gaps: &mut Vec<String>,
) -> Result<Vec<LocalPackage>> {
    let mut packages = cargo::members(None, args)?;
    let members = packages.len();
    add_dependencies(&mut packages, args, gaps);

    let has_workspace = packages.first().is_some_and(has_workspace_table);
    let local = |(index, package): (usize, Package)| {
        let is_member = index < members;
        // Without a `[workspace]` table, a path dependency belongs here, as cargo would make it a
        // member if there were one. With such a table, a package that is no member was left out on
        // purpose.
        let belongs = !has_workspace && !has_workspace_table(&package);
        LocalPackage { coverage: coverage(&package, belongs, folder, old), is_member, package }
    };
    let locals: Vec<_> = packages.into_iter().enumerate().map(local).collect();

    let mut covered = locals.iter().filter(|local| local.path().is_some()).peekable();
    if !covered.peek().is_some_and(|local| local.is_member) {
        let is_below =
            |local: &LocalPackage| local.is_member && local.package.folder.starts_with(folder);
        return Err(match locals.iter().find(|local| is_below(local)) {
            Some(LocalPackage { package, .. }) => format!(
                "every package here has a nearer lock, as `{}` has; run it beside that lock, or move that lock here",
                package.name
            ),
            None => "there is no package for a lock here to cover; run it where Cargo.toml is".into(),
        }
        .into());
    }
    for Package { name, folder: own, .. } in covered.map(|local| &local.package) {
        // A new lock here would hide this package's records in a lock further up.
        if old.is_empty()
            && let Some(outer) = LockPlace::nearest(own, |_| false)
            && lists(&outer)?
        {
            let outer = outer.folder.display();
            return Err(format!("the lock in {outer} covers `{name}`; run it there").into());
        }
    }
    Ok(locals)
}

impl LocalPackage {
    /// Its folder as this lock has it, if this lock covers it.
    pub fn path(&self) -> Option<&str> {
        if let Coverage::Here(path) = &self.coverage { Some(path) } else { None }
    }

    /// Why the compiler checks this package's entities against no lock, if that is so.
    pub fn gap(&self, folder: &Path) -> Option<String> {
        let Package { name, folder: own, workspace_root: root, .. } = &self.package;
        match self.coverage {
            Coverage::Elsewhere => None,
            Coverage::Here(_) => LockPlace::nearest(own, |above| above == folder)?.third_party().map(|copy| {
                format!(
                    "the compiler does not check the entities of `{name}`, as {} looks like a \
                     dependency that cargo unpacked\n\
                     if it is yours, delete its `.cargo-ok`, `.cargo-checksum.json` or `Cargo.toml.orig`",
                    copy.display()
                )
            }),
            Coverage::Nowhere => {
                let cause = match own.starts_with(folder) {
                    true => "is not part of this workspace",
                    false => "is outside this folder",
                };
                let lock_folder = if own.starts_with(root) && root != folder { root } else { own };
                Some(format!(
                    "no lock covers the entities of `{name}`, as it {cause}\n\
                     run `encoded-id lock` in {}",
                    lock_folder.display()
                ))
            }
        }
    }
}

/// Adds the path dependencies of `packages`, and theirs in turn.
fn add_dependencies(packages: &mut Vec<Package>, args: &CargoArgs, gaps: &mut Vec<String>) {
    let mut pending: Vec<_> =
        packages.iter().flat_map(|package| package.dependencies.clone()).collect();
    let mut visited: BTreeSet<_> = packages.iter().map(|package| package.folder.clone()).collect();
    // One `cargo metadata` lists all the members of a workspace, so its answers are kept.
    let mut known = Vec::new();
    while let Some(folder) = pending.pop() {
        let is_it = |package: &&Package| package.folder == folder;
        if !visited.insert(folder.clone()) || is_third_party(&folder) {
            continue;
        }
        if !known.iter().any(|package| is_it(&package)) {
            known.extend(cargo::members(Some(&folder), args).unwrap_or_default());
        }
        let Some(package) = known.iter().find(is_it) else {
            gaps.push(format!(
                "the path dependency in {} was not looked at\n`cargo metadata` fails there, and says why",
                folder.display()
            ));
            continue;
        };
        pending.extend(package.dependencies.iter().cloned());
        packages.push(package.clone());
    }
}

/// A package that `belongs` in `folder` is covered even before the lock there lists it.
fn coverage(package: &Package, belongs: bool, folder: &Path, old: &[Lock]) -> Coverage {
    let here = folder.canonicalize().ok();
    let is_here = |above: &Path| above.canonicalize().ok() == here;
    let Some(place) = LockPlace::nearest(&package.folder, is_here) else {
        return Coverage::Nowhere;
    };
    let (is_listed, coverage) = match is_here(place.folder) {
        true => {
            let path = place.package();
            (belongs || old.iter().any(|old| old.lists(&path)), Coverage::Here(path))
        }
        // The derive reports a damaged lock.
        false => (lists(&place).unwrap_or(true), Coverage::Elsewhere),
    };
    let covers = place.covers(is_listed, || Some(package.workspace_root.clone()));
    if covers { coverage } else { Coverage::Nowhere }
}

fn lists(place: &LockPlace) -> Result<bool> {
    Ok(file::open(&place.file())?.lists(&place.package()))
}

/// No command of cargo tells a lone package from a workspace of one, so this reads the manifest with
/// the parser that cargo uses.
fn has_workspace_table(package: &Package) -> bool {
    let manifest =
        fs::read_to_string(package.workspace_root.join("Cargo.toml")).unwrap_or_default();
    let (table, _) = toml::de::DeTable::parse_recoverable(&manifest);
    table.get_ref().contains_key("workspace")
}
