//! Reads the README and the manual for rustdoc.
//!
//! They are at the top of the repository, and symbolic links put them in the packaged crate. Git for
//! Windows checks a link out as a small text file, so no one path leads to them everywhere.

use std::path::Path;
use std::{env, fs};

/// The text of the README, or of the page `docs/<name>.md`.
pub(crate) fn page(name: &str) -> String {
    let file = if name == "README" { "README.md".to_owned() } else { format!("docs/{name}.md") };
    let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let tops = [".", ".."].map(|top| Path::new(&package).join(top));
    match tops.iter().find(|top| top.join("docs/attributes.md").exists()) {
        Some(top) => match fs::read_to_string(top.join(&file)) {
            Ok(text) => link_to_modules(&text),
            Err(error) => panic!("cannot read {file}: {error}"),
        },
        // `cargo vendor` copies only the package's folder.
        None => format!("See `{file}` in the repository of encoded-id."),
    }
}

/// A page links to files, and rustdoc has a module for each: `(docs/lock.md#reverts)` becomes
/// `(crate::manual::lock#reverts)`.
fn link_to_modules(text: &str) -> String {
    let is_page = |name: &str| name.chars().all(|c| c.is_ascii_lowercase() || c == '_');
    let relink = |piece: &str| match piece.trim_start_matches("docs/").split_once(".md") {
        Some((name, rest)) if is_page(name) => format!("crate::manual::{name}{rest}"),
        _ => piece.to_owned(),
    };
    text.split("](").map(relink).collect::<Vec<_>>().join("](")
}

#[test]
fn only_links_to_pages_change() {
    assert_eq!(
        link_to_modules("See [a](docs/lock.md#reverts), [b](#c) in x.md, and [d](new_service.md)."),
        "See [a](crate::manual::lock#reverts), [b](#c) in x.md, and [d](crate::manual::new_service).",
    );
}
