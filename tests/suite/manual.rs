//! The manual reads the same on GitHub and in rustdoc.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use encoded_id_tests::checkout;

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(checkout().join("docs")).unwrap().map(|page| page.unwrap().path());
    let paths = docs.chain([checkout().join("README.md")]);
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

/// Rustdoc notices a link to a missing page, but not one to a missing heading.
#[test]
fn links_lead_to_a_page_and_a_heading() {
    let anchor = |heading: &str| {
        let heading = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        heading.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    for (path, text) in pages() {
        for target in text.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0) {
            let (file, wanted) = target.split_once('#').unwrap_or((target, ""));
            let linked = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let page = fs::read_to_string(linked).unwrap_or_default();
            let mut headings = page.lines().filter(|line| line.starts_with('#'));
            assert!(
                headings.any(|heading| wanted.is_empty() || anchor(heading) == wanted),
                "{}: {target}",
                path.display()
            );
        }
    }
}

/// CI runs these sources, which need a server or other versions of their crates than a doctest has.
#[test]
fn snippets_that_are_not_doctests_quote_a_tested_source() {
    // A snippet may have other indents and blank lines.
    let lines = |text: &str| {
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        lines.collect::<Vec<_>>().join("\n")
    };
    let read = |path: &str| fs::read_to_string(checkout().join(path)).unwrap();
    let mongodb = ["mongo", "orders/mod", "orders/model", "orders/paging"];
    for (page, fence, folder, files) in [
        ("mongodb", "```rust\n", "examples/graphql/src", &mongodb[..]),
        (
            "integrations",
            "```rust,ignore\n",
            "tests/services/tests/services/recipes",
            &["rocket", "sea_orm_schemars"],
        ),
    ] {
        let source: String =
            files.iter().map(|file| read(&format!("{folder}/{file}.rs"))).collect();
        let source = lines(&source);
        let page = read(&format!("docs/{page}.md"));
        let snippets: Vec<_> = page.split(fence).skip(1).collect();
        assert!(!snippets.is_empty());
        for snippet in snippets.iter().map(|rest| rest.split("\n```").next().unwrap()) {
            for piece in snippet.split("// ...") {
                assert!(source.contains(&lines(piece)), "{piece}");
            }
        }
    }
}

#[test]
fn the_readmes_first_error_is_the_compilers() {
    let readme = fs::read_to_string(checkout().join("README.md")).unwrap();
    let shown = readme.split("```text\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let snapshot = include_str!("../ui-rustc/leak/bare-key.stderr");
    assert!(shown.starts_with("error") && shown.lines().all(|line| snapshot.contains(line)));
}

#[test]
fn every_kind_of_error_is_listed() {
    for (page, heading, file) in [
        ("ids", "## Errors", "error.rs"),
        ("patch_rules", "### `patch::Error`", "patch/error.rs"),
        ("patch_rules", "### `odata::Error`", "odata/error.rs"),
    ] {
        let page = fs::read_to_string(checkout().join(format!("docs/{page}.md"))).unwrap();
        let source = fs::read_to_string(checkout().join("encoded-id/src").join(file)).unwrap();
        let kinds = source.split_once("pub enum ErrorKind {").unwrap().1.lines();
        let kinds = kinds.take_while(|line| *line != "}").map(str::trim);
        let kinds =
            kinds.filter(|line| !line.starts_with("//")).filter_map(|line| line.strip_suffix(','));
        let section = page.split_once(heading).unwrap().1.split("\n#").next().unwrap();
        let listed = section.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
        assert_eq!(listed.collect::<BTreeSet<_>>(), kinds.collect(), "{heading}");
    }
}
