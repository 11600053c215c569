//! The `encoded-id` command. Cargo builds only a package's own programs for its benchmarks.

use std::path::{Path, PathBuf};
use std::process::Command;

/// Builds it, and returns its path.
pub fn build() -> PathBuf {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("command");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--package=encoded-id", "--features=cli", "--target-dir"]);
    assert!(cargo.arg(&target).status().unwrap().success());
    target.join("release/encoded-id")
}
