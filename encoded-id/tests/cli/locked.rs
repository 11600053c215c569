//! With a lock, the commands know the entities.

use std::process::Command;

use super::{SECRET, finish, pipe, run, spawn};

const LOCK: &str = "--lock=../tests/vectors/v1.lock";

#[test]
fn a_name_is_enough() {
    assert_eq!(run(&format!("decode Scheme sch_HUe5s6mbIUF {LOCK}")), "42");
    assert_eq!(run(&format!("encode Company 7 {LOCK}")), run("encode Company 7 --padded"));
    for id in [run("encode Firm 7"), "7".into()] {
        // An entity that is not sealed needs no secret.
        assert_eq!(finish(spawn(&format!("decode Company {id} {LOCK}"), "bad"), b"").1, "7\n");
    }
    for (args, cause) in [
        ("decode scheme h1am9g", r#"no such entity as "scheme"; did you mean "Scheme"?"#),
        ("decode Company h1am9g", "out of range"),
        ("encode Company 16777216", "past `max_key`"),
        ("encode Company 7 --padded", "remove one"),
    ] {
        let (status, _, errors) = pipe(&format!("{args} {LOCK}"), b"");
        assert!(status == 1 && errors.contains(cause), "{args}: {errors}");
    }
}

#[test]
fn the_nearest_lock_is_used_unless_flags_describe_the_entity() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("nearest/below");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::copy("../tests/vectors/v1.lock", folder.with_file_name("encoded-id.lock")).unwrap();
    let encode = |flags: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_encoded-id"));
        command
            .args(["encode", "Scheme", "42"])
            .args(flags)
            .current_dir(&folder)
            .env("ENCODED_ID_KEYS", SECRET);
        String::from_utf8(command.output().unwrap().stdout).unwrap()
    };
    assert_eq!(encode(&[]), "sch_HUe5s6mbIUF\n");
    assert_eq!([encode(&["--no-lock"]), encode(&["--key", "i32"])], ["h1am9g\n"; 2]);
}
