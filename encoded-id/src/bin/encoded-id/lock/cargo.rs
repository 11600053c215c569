//! Has the compiler say which entities a workspace has.

use std::env;
use std::ffi::OsString;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use encoded_id_core::lock::{COLLECTING, FoundEntity, WRAPPING};
use serde_json::Value;

use crate::Result;

pub struct Package {
    pub id: String,
    pub folder: PathBuf,
    pub has_features: bool,
}

pub struct Workspace {
    pub root: PathBuf,
    pub packages: Vec<Package>,
}

fn cargo() -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.stdin(Stdio::null()).stderr(Stdio::inherit());
    cargo
}

pub fn workspace() -> Result<Workspace> {
    let output = cargo().args(["metadata", "--no-deps", "--format-version=1"]).output();
    let output = output.map_err(|error| format!("cannot run cargo: {error}"))?;
    let metadata: Value = serde_json::from_slice(&output.stdout)
        .map_err(|_| "`lock` runs in a cargo package or workspace")?;
    let package = |package: &Value| {
        Some(Package {
            id: package["id"].as_str()?.into(),
            folder: Path::new(package["manifest_path"].as_str()?).parent()?.canonicalize().ok()?,
            has_features: !package["features"].as_object()?.is_empty(),
        })
    };
    let workspace = || {
        Some(Workspace {
            root: Path::new(metadata["workspace_root"].as_str()?).canonicalize().ok()?,
            packages: metadata["packages"]
                .as_array()?
                .iter()
                .map(package)
                .collect::<Option<_>>()?,
        })
    };
    Ok(workspace().ok_or("cannot make sense of `cargo metadata`")?)
}

/// The entities in one build of `packages`, or else the compiler's errors.
pub fn collect(
    packages: &[&Package],
    flags: &[String],
) -> Result<Result<Vec<FoundEntity>, String>> {
    let mut cargo = cargo();
    cargo.args(["check", "--message-format=json"]).args(flags);
    cargo.args(packages.iter().flat_map(|package| ["--package", &package.id]));
    // Cargo keeps what it builds through a wrapper apart, so no ordinary build is disturbed. A
    // cache such as sccache would not know this one.
    cargo
        .env("RUSTC_WORKSPACE_WRAPPER", env::current_exe()?)
        .env("RUSTC_WRAPPER", "")
        .env(WRAPPING, env::current_dir()?);
    let mut child = cargo.stdout(Stdio::piped()).spawn()?;

    let (mut notes, mut errors) = (Vec::new(), String::new());
    for line in
        child.stdout.take().into_iter().flat_map(|output| BufReader::new(output).split(b'\n'))
    {
        // A procedural macro can print anything here.
        let line: Value = serde_json::from_slice(&line?).unwrap_or_default();
        let message = &line["message"];
        if message["level"] == "error" {
            errors += message["rendered"].as_str().unwrap_or_default();
        }
        let children = message["children"].as_array().into_iter().flatten();
        notes.extend(
            children.filter_map(|note| FoundEntity::from_report(note["message"].as_str()?)),
        );
    }
    if !child.wait()?.success() {
        return Ok(Err(errors));
    }
    let remedy = |fault| {
        format!(
            "cannot read what the derive reports ({fault}); install the command from the same release"
        )
    };
    Ok(Ok(notes.into_iter().collect::<Result<_, _>>().map_err(remedy)?))
}

/// If cargo has run this program as its wrapper: runs rustc, with the derive set to report.
pub fn wrap_rustc(is_subcommand: impl Fn(&OsString) -> bool) -> Option<Result<ExitCode>> {
    env::var_os(WRAPPING)?;
    let mut args = env::args_os().skip(1);
    let mut rustc = Command::new(args.next().filter(|first| !is_subcommand(first))?);
    // A report is an `unused_must_use` warning, whatever the crate allows or denies.
    rustc
        .args(args)
        .args(["--force-warn=unused_must_use", "--cap-lints=warn"])
        .env(COLLECTING, "1");
    Some(
        rustc
            .status()
            .map(|status| ExitCode::from(u8::from(!status.success())))
            .map_err(Into::into),
    )
}
