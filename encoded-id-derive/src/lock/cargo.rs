//! Asks cargo about a package, where only cargo knows all the rules.

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};

/// What cargo prints for the package in this folder. `None` if cargo cannot be started.
pub(super) fn run(args: &[&str], package: &Path) -> Option<String> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(args).arg("--manifest-path").arg(package.join("Cargo.toml"));
    let output = cargo.stdin(Stdio::null()).output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).into())
}
