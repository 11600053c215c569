//! Imports run one way, as docs/architecture.md says.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// A module may import from its own layer and from earlier ones.
const LAYERS: &[&[&str]] = &[
    &["key", "id_member"],
    &["error", "migration"],
    &["codec"],
    &["entity", "id"],
    &["reference", "plaintext", "any_id"],
    &["probe"],
    &["fields"],
    &["patch", "odata", "catalog"],
    &["integrations"],
];

/// The lower layers reach into `fields` for these alone, and only with `patch` or `odata`.
const HOOKS: &[(&str, &str)] = &[("entity", "fields::"), ("probe", "fields::")];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../encoded-id/src")
}

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|modules| modules.contains(&module))
}

fn source(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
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
                let imported =
                    path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
                let is_hook = |&(from, to): &(_, &str)| from == module && path.starts_with(to);
                if ["encoded", "format"].contains(&imported) || HOOKS.iter().any(is_hook) {
                    continue;
                }
                assert!(layer(imported).or(public) <= layer(module), "{module}: {line}");
            }
        }
    }
}

/// The modules of `folder` that each of them names, by `super::` or by a path from the root.
fn siblings(folder: &Path) -> BTreeMap<String, Vec<String>> {
    let stem = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> =
        paths.filter(|path| !["mod", "lib", "main"].contains(&&*stem(path))).collect();
    let is_crate = !folder.join("mod.rs").exists();
    let imports = |path: &Path| {
        let text = source(path);
        let starts =
            [if is_crate { "crate" } else { "super" }.into(), format!("crate::{}", stem(folder))];
        let names = |other: &String| {
            let ends = starts.iter().flat_map(|start| [':', ';'].map(|end| (start, end)));
            ends.into_iter().any(|(start, end)| text.contains(&format!("{start}::{other}{end}")))
        };
        paths.iter().filter(|other| *other != path).map(|other| stem(other)).filter(names).collect()
    };
    paths.iter().map(|path| (stem(path), imports(path))).collect()
}

#[test]
fn no_folder_has_a_circle() {
    let others = [
        "bin/encoded-id",
        "../core/src",
        "../core/src/format",
        "../core/src/declaration",
        "../core/src/lock",
    ];
    for module in LAYERS.concat().into_iter().chain(others) {
        let folder = root().join(module);
        let mut left = if folder.is_dir() { siblings(&folder) } else { continue };
        while let Some((leaf, _)) =
            left.iter().find(|(_, imports)| imports.iter().all(|name| !left.contains_key(name)))
        {
            left.remove(&leaf.clone());
        }
        assert!(left.is_empty(), "{module}: {left:?}");
    }
}
