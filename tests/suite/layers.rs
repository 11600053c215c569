//! The runtime's modules import in the order that docs/architecture.md gives.

use std::fs;
use std::path::{Path, PathBuf};

/// A module may import from its own layer and from earlier ones.
const LAYERS: &[&[&str]] = &[
    &["key", "id_member", "fields/id_reads"],
    &["error", "migration"],
    &["codec"],
    &["fields"],
    &["entity", "id"],
    &["reference", "plaintext", "any_id"],
    &["probe"],
    &["fields/probe"],
    &["patch", "odata", "catalog"],
    &["integrations"],
    &["query"],
];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../encoded-id/src")
}

/// The layer of the module that a path such as `fields::probe::field_table` starts with.
fn layer(path: &str) -> Option<usize> {
    let mut names = path.split(|c: char| !c.is_alphanumeric() && c != '_').step_by(2);
    let (first, second) = (names.next()?, names.next().unwrap_or_default());
    let find = |module: &str| LAYERS.iter().position(|modules| modules.contains(&module));
    find(&format!("{first}/{second}")).or(find(first))
}

/// A module's source, but for the files in it that have a layer of their own.
fn source(path: &Path) -> String {
    let is_apart = |path: &PathBuf| {
        LAYERS.concat().iter().any(|module| path.with_extension("") == root().join(module))
    };
    match fs::read_dir(path) {
        Ok(entries) => {
            let paths = entries.map(|entry| entry.unwrap().path());
            paths.filter(|path| !is_apart(path)).map(|path| source(&path)).collect()
        }
        Err(_) => fs::read_to_string(path)
            .or_else(|_| fs::read_to_string(path.with_extension("rs")))
            .unwrap(),
    }
}

#[test]
fn imports_run_one_way() {
    // What the crate's root re-exports is for the layers above this one.
    let public = layer("patch");
    for module in LAYERS.concat() {
        for line in
            source(&root().join(module)).lines().filter(|line| !line.trim_start().starts_with("//"))
        {
            for path in line.split("crate::").skip(1) {
                let is_core = path.starts_with("encoded") || path.starts_with("format");
                let own = layer(&module.replace('/', "::"));
                assert!(is_core || layer(path).or(public) <= own, "{module}: {line}");
            }
        }
    }
}
