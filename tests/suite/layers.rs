//! Imports run one way, as docs/architecture.md says.

use std::fs;
use std::path::Path;

/// A module may import from its own layer and from earlier ones.
const LAYERS: &[&[&str]] = &[
    &["key", "encoded"],
    &["format"],
    &["error", "migration"],
    &["codec"],
    &["table"],
    &["entity", "id"],
    &["reference", "plaintext", "any_id"],
    &["probe"],
    &["patch", "odata"],
    &["integrations"],
];

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|modules| modules.contains(&module))
}

fn source(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path.with_extension("rs")).unwrap(),
    }
}

#[test]
fn imports_run_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../encoded-id/src");
    // What the crate's root re-exports is for the layers above this one.
    let public = layer("patch");
    for module in LAYERS.concat() {
        for line in
            source(&root.join(module)).lines().filter(|line| !line.trim_start().starts_with("//"))
        {
            for path in line.split("crate::").skip(1) {
                let imported =
                    path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
                assert!(layer(imported).or(public) <= layer(module), "{module}: {line}");
            }
        }
    }
}
