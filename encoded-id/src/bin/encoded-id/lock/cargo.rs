//! Asks cargo which packages there are.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use super::args::CargoArgs;
use crate::Result;

#[derive(Clone)]
pub struct Package {
    pub id: String,
    pub name: String,
    /// With its symbolic links unresolved, as the derive sees it.
    pub folder: PathBuf,
    pub workspace_root: PathBuf,
    pub target_folder: PathBuf,
    pub has_features: bool,
    /// The folders of its path dependencies, except dev-dependencies, build-dependencies and
    /// encoded-id itself.
    pub dependencies: Vec<PathBuf>,
}

pub fn command(subcommand: &str, args: &CargoArgs) -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.arg(subcommand).args(args.common()).stdin(Stdio::null()).stderr(Stdio::inherit());
    cargo
}

/// The members of the workspace of the package in `folder`, or of the current one.
pub fn members(folder: Option<&Path>, args: &CargoArgs) -> Result<Vec<Package>> {
    let mut cargo = command("metadata", args);
    cargo.args(["--no-deps", "--format-version=1"]);
    if let Some(folder) = folder {
        cargo.arg("--manifest-path").arg(folder.join("Cargo.toml")).stderr(Stdio::null());
    }
    let output = cargo.output().map_err(|error| format!("cannot run cargo: {error}"))?;
    let metadata: Value = serde_json::from_slice(&output.stdout)
        .map_err(|_| "cargo cannot read a package or workspace here, and `lock` needs one")?;
    let package = |package: &Value| {
        let dependencies = package["dependencies"].as_array()?.iter();
        let dependencies = dependencies
            .filter(|dependency| dependency["kind"].is_null() && dependency["name"] != "encoded-id")
            .filter_map(|dependency| dependency["path"].as_str().map(PathBuf::from));
        Some(Package {
            id: package["id"].as_str()?.into(),
            name: package["name"].as_str()?.into(),
            folder: Path::new(package["manifest_path"].as_str()?).parent()?.into(),
            workspace_root: metadata["workspace_root"].as_str()?.into(),
            target_folder: metadata["target_directory"].as_str()?.into(),
            has_features: !package["features"].as_object()?.is_empty(),
            dependencies: dependencies.collect(),
        })
    };
    let members = metadata["packages"].as_array().and_then(|all| all.iter().map(package).collect());
    Ok(members.ok_or("cannot make sense of `cargo metadata`")?)
}

/// The names of the packages that `-p` or `--exclude` selects, if either is given. Cargo resolves
/// the flags, as they can be patterns or have versions.
pub fn selected(args: &CargoArgs) -> Result<Option<Vec<String>>> {
    let flags = args.packages();
    if flags.is_empty() {
        return Ok(None);
    }
    let output = command("tree", args).args(["--depth=0", "--color=never"]).args(flags).output()?;
    if !output.status.success() {
        return Err("cargo cannot select those packages".into());
    }
    let roots = String::from_utf8_lossy(&output.stdout);
    Ok(Some(roots.lines().filter_map(|line| Some(line.split_once(' ')?.0.into())).collect()))
}
