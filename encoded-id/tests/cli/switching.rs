//! The command as a team uses it to take over another library's ids.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::{pipe, run};

const PROGRAM: &str = env!("CARGO_BIN_EXE_encoded-id");

#[test]
fn a_salt_that_has_no_effect_gets_a_warning() {
    let long = "s".repeat(45);
    for (flags, warning) in [
        (&[][..], Some("pass `--salt-env ENCODED_ID_SALT`")),
        (&["--salt-env", "ENCODED_ID_SALT"], None),
        (&["--salt", "users"], None),
        (&["--salt", &long], None),
        (
            &["--salt", &format!("{long}s")],
            Some("the first 45 characters of a salt, and `salt` has 46"),
        ),
        (
            &["--salt", &long, "--salt-env", "ENCODED_ID_SALT"],
            Some("ENCODED_ID_SALT has no effect"),
        ),
        (&["--salt", &long[3..], "--salt-env", "ENCODED_ID_SALT"], Some("only the first 3 of")),
    ] {
        let mut command = Command::new(PROGRAM);
        command.args(["encode", "A", "--format", "hashids", "1"]).args(flags);
        let output = command.env("ENCODED_ID_SALT", "users").output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success() && !errors.contains("sss"), "{errors}");
        assert!(warning.map_or(errors.is_empty(), |warning| errors.contains(warning)), "{errors}");
    }
}

#[test]
fn a_quote_that_is_part_of_an_id_is_kept() {
    let flags = r#"U --format hashids --alphabet g^+W[{a#:v$%bZ"J"#;
    let keys: String = (0..350).map(|key| format!("{key}\n")).collect();
    let ids = pipe(&format!("encode {flags}"), keys.as_bytes()).1;
    assert!(ids.contains("\n\"Z%J\n"));
    assert_eq!(pipe(&format!("decode {flags}"), ids.as_bytes()), (0, keys, String::new()));
    assert_eq!(run(r#"decode U --format raw --key i32 --template ["u",{}]' ["u",7]'"#), "7");
    assert_eq!(run(r#"decode User --format raw --global-id "VXNlcjphOmI=""#), "a:b");
}

#[test]
fn a_line_break_that_the_shell_left_escaped_gets_a_warning() {
    let errors = pipe(r"encode U 2 --format global --template User\ni{}", b"").2;
    assert!(errors.contains("for a line break"), "{errors}");
}

/// Runs the comparison in docs/switching.md on these rows, with these options in place of its own.
/// Gives whether it passes, and what it prints.
fn compare(name: &str, options: Option<&str>, rows: &str) -> (bool, String) {
    let page = include_str!("../../../docs/switching.md");
    let script = page.split("```sh\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let (own, commands) = script.split_once('\n').unwrap();
    let options = options.map_or(own.to_owned(), |options| format!("options=({options})"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("ids.tsv"), rows).unwrap();
    let script = format!("{options}\n{}", commands.replace("encoded-id", PROGRAM));
    let output = Command::new("bash").args(["-c", &script]).current_dir(folder).output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
#[ignore = "needs bash"]
fn the_manuals_comparison_prints_an_id_that_reads_as_another_row() {
    assert_eq!(compare("wrong-row", None, "1\tWM8Xnx7\n2\tGDbvXq2\n"), (true, String::new()));
    let (passes, output) = compare("wrong-row", None, "1\tWM8Xnx7\n3\tGDbvXq2\n");
    assert!(!passes && output.contains("> 3"), "{output}");
}

#[test]
#[ignore = "needs bash"]
fn the_manuals_comparison_prints_an_id_that_reads_but_would_change() {
    let ruby = "User --key i64 --format global --template 'gid://app/User/{}'";
    let rows = "2\tZ2lkOi8vYXBwL1VzZXIvMg\n";
    let (passes, output) = compare("changed", Some(ruby), rows);
    assert!(!passes && output.contains("< Z2lkOi8vYXBwL1VzZXIvMg=="), "{output}");
    assert_eq!(
        compare("changed", Some(&format!("{ruby} --url-safe")), rows),
        (true, String::new())
    );
}

#[test]
fn an_id_of_sqids_for_java_needs_any_blocklist() {
    let flags = "User --format sqids --min-length 10";
    assert_eq!(pipe(&format!("decode {flags}"), b"oNTblrKdXj").0, 1);
    assert_eq!(run(&format!("decode {flags} --any-blocklist oNTblrKdXj")), "13821");
    let ours = run(&format!("encode {flags} --any-blocklist 13821"));
    assert!(include_str!("../../../docs/switching.md").contains(&format!("crate writes `{ours}`")));
}
