//! No modules import each other in a circle, and the runtime's keep the order in docs/architecture.md.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use encoded_id_tests::checkout;

/// The names that lead to a module from its crate's root.
type Module = Vec<String>;

/// For each module, the modules of the same folder that it or its submodules name.
type Imports = BTreeMap<Module, BTreeSet<Module>>;

const RUNTIME: &str = "encoded-id/src";
const CRATES: [&str; 7] = [
    RUNTIME,
    "encoded-id/src/bin/encoded-id",
    "encoded-id/core/src",
    "encoded-id/lock/src",
    "encoded-id-derive/src",
    "javascript/wasm",
    "python/src",
];

/// A module of the runtime may import from its own layer and from earlier ones.
const LAYERS: &[&[&str]] = &[
    &["key", "id_member", "storing", "fields/id_reads", "encoded", "format"],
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

#[test]
fn the_runtime_imports_run_one_way() {
    let mut sources = BTreeMap::new();
    read_sources(&checkout().join(RUNTIME), &[], &mut sources);
    // Any other name is a re-export of the crate's root, which lower layers must not use.
    let re_export = layer(&["patch".into()]);
    for (module, text) in &sources {
        let Some(own) = layer(module) else { continue };
        for path in paths_in(module, text) {
            assert!(layer(&path).or(re_export) <= Some(own), "{module:?} imports {path:?}");
        }
    }
}

#[test]
fn no_folder_has_a_circle() {
    for root in CRATES {
        let mut sources = BTreeMap::new();
        read_sources(&checkout().join(root), &[], &mut sources);
        let mut imports = imports(&sources);
        assert!(!imports.is_empty(), "{root}");
        // `LAYERS` orders the runtime's top-level modules, of which two may name each other.
        imports.retain(|module, _| root != RUNTIME || module.len() > 1);
        assert_eq!(circles(imports), Imports::new(), "{root}");
    }
}

#[test]
fn a_circle_is_found_through_nested_folders_and_braces() {
    let module = |path: &str| path.split('/').map(String::from).collect::<Module>();
    let sources = [
        ("a/b", ""),
        ("a/b/c", "use super::super::{d::Thing, e};"),
        ("a/d", "fn f() { crate::a::b::c::g() }"),
        ("a/e", "// crate::a::d"),
    ];
    let sources = sources.map(|(path, text)| (module(path), text.to_owned())).into();
    assert!(circles(imports(&sources)).into_keys().eq([module("a/b"), module("a/d")]));
}

fn read_sources(folder: &Path, parent: &[String], sources: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let is_parent = ["mod", "lib", "main"].contains(&name);
        let module: Module =
            parent.iter().cloned().chain((!is_parent).then(|| name.into())).collect();
        if path.is_dir() && name != "bin" {
            read_sources(&path, &module, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.insert(module, fs::read_to_string(path).unwrap());
        }
    }
}

/// The layer of the innermost module that has one.
fn layer(path: &[String]) -> Option<usize> {
    (1..=path.len()).rev().find_map(|depth| {
        LAYERS.iter().position(|modules| modules.contains(&&*path[..depth].join("/")))
    })
}

fn imports(sources: &BTreeMap<Module, String>) -> Imports {
    let mut imports = Imports::new();
    for (module, text) in sources {
        for path in paths_in(module, text) {
            let shared = module.iter().zip(&path).take_while(|(a, b)| a == b).count();
            if let (Some(from), Some(to)) = (module.get(..=shared), path.get(..=shared))
                && sources.contains_key(to)
            {
                imports.entry(from.into()).or_default().insert(to.into());
            }
        }
    }
    imports
}

/// Each path that a module's source names through `crate` or `super`, from the crate's root.
fn paths_in(module: &Module, text: &str) -> Vec<Module> {
    let code: Vec<_> = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.join("\n");
    let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
    let mut paths = Vec::new();
    for (at, _) in starts.filter(|(at, _)| !code[..*at].ends_with([':', '$'])) {
        read_paths(&code[at..], module.clone(), &mut paths);
    }
    paths
}

/// Adds each path of a tree such as `super::{a::B, c}`, and returns the text after it.
fn read_paths<'a>(text: &'a str, mut path: Module, paths: &mut Vec<Module>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        loop {
            rest = read_paths(rest, path.clone(), paths);
            let (separator, after) = rest.split_at(rest.find([',', '}']).unwrap() + 1);
            rest = after;
            if separator.ends_with('}') {
                return rest;
            }
        }
    }
    let (name, rest) =
        text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap());
    match name {
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        _ => path.push(name.into()),
    }
    match rest.strip_prefix("::") {
        Some(rest) => read_paths(rest, path, paths),
        None => {
            paths.push(path);
            rest
        }
    }
}

/// What is left once every module whose imports lead to no circle is taken out.
fn circles(mut imports: Imports) -> Imports {
    while let Some((leaf, _)) =
        imports.iter().find(|(_, names)| names.iter().all(|name| !imports.contains_key(name)))
    {
        imports.remove(&leaf.clone());
    }
    imports
}
