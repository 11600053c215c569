//! Finds the packages' entities by running `cargo check` and reading the derive's reports.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use encoded_id_lock::{DeriveReport, FILE_NAME, FoundEntity, Lock};
use serde_json::Value;

use super::args::CargoArgs;
use super::packages::{Coverage, LocalPackage};
use super::{cargo, wrapper};
use crate::Result;

pub struct Collected {
    /// The entities of the packages that the lock covers.
    pub found: Vec<FoundEntity>,
    /// The record's name and the error, for each recorded struct whose `ids_of` names an entity
    /// that does not read the record's ids.
    pub ids_of_errors: BTreeSet<(String, String)>,
    /// Which builds were looked at.
    pub scope: String,
}

impl Collected {
    pub fn has(&self, name: &str) -> bool {
        self.found.iter().any(|found| found.declaration.name() == name)
    }
}

/// What a build reports, or else the compiler's errors.
type BuildResult = Result<Vec<DeriveReport>, String>;

pub fn collect(
    locals: &[LocalPackage],
    folder: &Path,
    old: &[Lock],
    args: &CargoArgs,
    gaps: &mut Vec<String>,
) -> Result<Collected> {
    let selected = cargo::selected(args)?;
    let is_selected = |local: &LocalPackage| {
        selected.as_ref().is_none_or(|names| names.contains(&local.package.name))
    };
    let (included, skipped): (Vec<_>, Vec<_>) =
        locals.iter().filter(|local| local.path().is_some()).partition(|local| is_selected(local));
    if included.is_empty() {
        return Err("this lock covers none of the packages that are selected".into());
    }
    // A package that is no member is built as a dependency. A member outside the workspace's
    // folder is built to tell whether it has entities.
    let has_non_member = included.iter().any(|local| !local.is_member);
    let is_built = |local: &&LocalPackage| match local.coverage {
        Coverage::Here(_) => has_non_member || is_selected(local),
        Coverage::Nowhere => local.package.workspace_root == folder && is_selected(local),
        Coverage::Elsewhere => false,
    };
    let built: Vec<_> = locals.iter().filter(|local| local.is_member).filter(is_built).collect();
    let (reports, mut scope) = build_all(locals, &built, args, gaps)?;

    let (mut reported, mut found, mut ids_of_errors) = (Vec::new(), Vec::new(), BTreeSet::new());
    for report in reports {
        match report {
            DeriveReport::Entity(entity) => reported.push(entity),
            DeriveReport::IdsOfMismatch { name, error } => _ = ids_of_errors.insert((name, error)),
        }
    }
    for local in locals {
        let own =
            reported.iter().filter(|own| Path::new(&own.item.package) == local.package.folder);
        let mut own = own.cloned().peekable();
        gaps.extend(own.peek().and_then(|_| local.gap(folder)));
        // A package that was built only as a dependency may have lacked some of its features.
        if let Some(path) = local.path().filter(|_| is_selected(local)) {
            for mut entity in own {
                entity.item.package = path.into();
                found.push(entity);
            }
        }
    }
    if !skipped.is_empty() {
        let names: Vec<_> =
            included.iter().map(|local| format!("`{}`", local.package.name)).collect();
        scope = format!("only {}; {scope}", names.join(", "));
        found.extend(as_recorded(old, &skipped));
    }
    for local in locals.iter().filter(|local| local.coverage == Coverage::Elsewhere) {
        if local.package.folder.starts_with(folder) || local.package.workspace_root == folder {
            scope += &format!("; not `{}`, which has its own lock", local.package.name);
        }
    }
    Ok(Collected { found, ids_of_errors, scope })
}

/// What every build that the flags ask for reports, and which builds those were.
fn build_all(
    locals: &[LocalPackage],
    built: &[&LocalPackage],
    args: &CargoArgs,
    gaps: &mut Vec<String>,
) -> Result<(Vec<DeriveReport>, String)> {
    let non_members =
        locals.iter().filter(|local| !local.is_member && local.coverage != Coverage::Elsewhere);
    let non_members: Vec<_> = non_members.map(|local| &*local.package.name).collect();
    let build = |profile: &str, features: &[String]| {
        let mut cargo = cargo::command("check", args);
        cargo.arg("--message-format=json");
        cargo.args(features).args(args.targets());
        cargo.args(built.iter().flat_map(|local| ["--package", &local.package.id]));
        wrapper::install(&mut cargo, profile, &non_members)?;
        read_reports(cargo)
    };

    let (features, mut reported) = (args.features(), Vec::new());
    for profile in args.profiles() {
        let failure = |errors: String| format!("the packages do not build\n\n{errors}");
        reported.extend(
            build(profile, &features)?.map_err(|errors| failure(errors).trim_end().to_owned())?,
        );
    }
    let mut with = if features.is_empty() { "default features".into() } else { features.join(" ") };
    if features.is_empty() && built.iter().any(|local| local.package.has_features) {
        let all =
            args.profiles().into_iter().map(|profile| build(profile, &["--all-features".into()]));
        match all.collect::<Result<Result<Vec<_>, _>>>()? {
            Ok(more) => {
                reported.extend(more.into_iter().flatten());
                with = "default and all features".into();
            }
            Err(_) => gaps.push(
                "the packages do not build with all features at once, so only the default ones \
                 were seen\npass `--features`"
                    .into(),
            ),
        }
    }
    let scope = [format!("profile {}", args.profiles().join(" and ")), with];
    Ok((reported, [&scope[..], &args.targets()].concat().join("; ")))
}

fn read_reports(mut cargo: Command) -> Result<BuildResult> {
    let mut child = cargo.stdout(Stdio::piped()).spawn()?;
    let (mut notes, mut errors) = (Vec::new(), String::new());
    let output = child.stdout.take().map(BufReader::new);
    for line in output.into_iter().flat_map(|output| output.split(b'\n')) {
        // A procedural macro can print anything here.
        let line: Value = serde_json::from_slice(&line?).unwrap_or_default();
        let message = &line["message"];
        if message["level"] == "error" {
            errors += message["rendered"].as_str().unwrap_or_default();
        }
        let children = message["children"].as_array().into_iter().flatten();
        notes.extend(children.filter_map(|note| note["message"].as_str().map(String::from)));
    }
    if !child.wait()?.success() {
        return Ok(Err(errors));
    }
    let remedy = |fault| {
        format!(
            "cannot read what the derive reports ({fault}); install the command from the same release"
        )
    };
    Ok(Ok(DeriveReport::read_all(&notes).map_err(remedy)?))
}

/// The entities of the `skipped` packages, as the lock has them. A record on which the sides of a
/// conflict differ is left out, as only a build can tell which side is right.
fn as_recorded(old: &[Lock], skipped: &[&LocalPackage]) -> Vec<FoundEntity> {
    let mut found = Vec::new();
    for (name, record) in old.iter().flat_map(|lock| &lock.records) {
        let is_agreed =
            old.iter().filter_map(|lock| lock.records.get(name)).all(|other| other == record);
        let Some(declaration) = record.live.as_ref().filter(|_| is_agreed) else { continue };
        for item in &record.structs {
            if skipped.iter().any(|local| local.path() == Some(&item.package)) {
                // `update` counts structs at one site as one, so each struct of a shared name gets
                // its own site.
                let site = match record.shared {
                    true => format!("{FILE_NAME}, for {}", item.path),
                    false => FILE_NAME.into(),
                };
                found.push(FoundEntity::recorded(declaration, item, site));
            }
        }
    }
    found
}
