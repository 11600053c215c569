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

#[test]
#[ignore = "needs bash"]
fn the_manuals_comparison_prints_the_rows_that_differ() {
    let page = include_str!("../../../docs/switching.md");
    let line = page.split("```sh\n").nth(1).and_then(|rest| rest.lines().next()).unwrap();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let compare = |rows: &str| {
        fs::write(folder.join("ids.tsv"), rows).unwrap();
        let mut bash = Command::new("bash");
        bash.args(["-c", &line.replace("encoded-id", PROGRAM)]).current_dir(folder);
        let output = bash.output().unwrap();
        (output.status.success(), String::from_utf8(output.stdout).unwrap())
    };
    let rows = format!(
        "1\tWM8Xnx7\n2\t{}\n",
        run("encode User 2 --format hashids --salt users --min-length 7")
    );
    assert_eq!(compare(&rows), (true, String::new()));
    let (passes, output) = compare(&rows.replace("2\t", "3\t"));
    assert!(!passes && output.contains("> 3"), "{output}");
}
