//! The manual reads the same on GitHub and in rustdoc.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|page| page.unwrap().path());
    let paths = docs.chain([root().join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn snippets_have_no_hidden_lines() {
    for (path, text) in pages() {
        for snippet in text.split("```rust").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            assert!(!snippet.contains("\n# "), "{}: {snippet}", path.display());
        }
    }
}
