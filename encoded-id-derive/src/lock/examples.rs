//! Whether the crate being compiled is one of cargo's examples.
//!
//! Cargo does not tell the compiler, and an example can have any path and any crate type. So this
//! asks `cargo metadata`, once for each crate.

use std::cell::RefCell;
use std::path::{self, Path, PathBuf};
use std::{env, fs};

use super::cargo;

/// What the answer depends on. An editor uses one process for many crates.
#[derive(PartialEq)]
struct Question {
    package: PathBuf,
    crate_name: String,
    manifest: String,
}

thread_local! {
    static LAST: RefCell<Option<(Question, bool)>> = const { RefCell::new(None) };
}

pub(super) fn is_example(package: &Path, crate_name: &str) -> bool {
    let manifest = fs::read_to_string(package.join("Cargo.toml")).unwrap_or_default();
    // Most packages have no example, and need not wait for cargo.
    if !manifest.contains("example") && !package.join("examples").exists() {
        return false;
    }
    let question = Question { package: package.into(), crate_name: crate_name.into(), manifest };
    LAST.with_borrow_mut(|last| match last {
        Some((asked, answer)) if *asked == question => *answer,
        _ => last.insert((question, ask_cargo(package, crate_name))).1,
    })
}

fn ask_cargo(package: &Path, crate_name: &str) -> bool {
    let metadata = cargo::run(&["metadata", "--no-deps", "--format-version=1"], package);
    let metadata = metadata.unwrap_or_default();
    let mut targets: Vec<_> =
        targets(&metadata).filter(|target| target.crate_name == crate_name).collect();
    // An example may have the name of a library or a binary. Then the compiler's input tells them apart.
    if targets.len() > 1 {
        let inputs: Vec<_> = env::args_os().filter_map(|arg| path::absolute(arg).ok()).collect();
        targets.retain(|target| inputs.contains(&target.root));
    }
    !targets.is_empty() && targets.iter().all(|target| target.is_example)
}

struct Target {
    is_example: bool,
    crate_name: String,
    root: PathBuf,
}

/// The targets in the output of `cargo metadata`. A JSON parser would be in every user's build, and
/// each target is a flat object that starts with its `kind`.
fn targets(metadata: &str) -> impl Iterator<Item = Target> {
    metadata.split(r#"{"kind":["#).skip(1).filter_map(|object| {
        let text = |key| Some(object.split_once(key)?.1.split_once(r#"",""#)?.0);
        let root = text(r#""src_path":""#)?.replace(r#"\""#, "\"").replace(r"\\", r"\");
        Some(Target {
            is_example: object.starts_with(r#""example""#),
            crate_name: text(r#""name":""#)?.replace('-', "_"),
            root: path::absolute(root).ok()?,
        })
    })
}
