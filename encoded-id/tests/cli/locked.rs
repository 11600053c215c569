//! With a lock, the commands know the entities.

use std::process::Command;

use super::{SECRET, finish, pipe, run, spawn};

const LOCK: &str = "--lock=../tests/vectors/v1.lock";

#[test]
fn a_name_is_enough() {
    assert_eq!(run(&format!("decode Scheme sch_HUe5s6mbIUF {LOCK}")), "42");
    assert_eq!(run(&format!("encode Company 7 {LOCK}")), run("encode Company 7 --padded"));
    for id in [run("encode Firm 7 --no-lock"), "7".into()] {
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

#[test]
fn inspect_finds_the_entity_and_the_id() {
    let inspect = |text: &str| run(&format!("inspect {text} {LOCK}"));
    assert_eq!(inspect("sch_HUe5s6mbIUF"), "sealed: Scheme 42");
    assert_eq!(inspect(&run("encode Firm 7 --no-lock")), "xor: Company 7, in an older form");

    let company = run("encode Company 7 --padded");
    let global = run(&format!("encode Scheme 42 --global-id {LOCK}"));
    for (url, first) in [
        (
            "https://example.com/v2/schemes/sch_HUe5s6mbIUF/phases?page=2".into(),
            "sealed: Scheme 42",
        ),
        ("/Schemes(%27sch_HUe5s6mbIUF%27)".into(), "sealed: Scheme 42"),
        ("</schemes/sch_HUe5s6mbIUF.json>".into(), "sealed: Scheme 42"),
        (format!("/Companies(Id='{company}')"), "xor: Company 7"),
        (company.replace('=', "%3D"), "xor: Company 7"),
        (format!("/x?$filter=Id%20eq%20'{company}'"), "xor: Company 7"),
        (format!("/graphql?a=b&id={}#top", global.replace('=', "%3D")), "global: Scheme 42"),
    ] {
        let output = inspect(&url);
        assert!(output.starts_with(first), "{url}: {output}");
    }

    let (_, output, _) = finish(spawn(&format!("inspect sch_HUe5s6mbIUF {LOCK}"), ""), b"");
    assert!(output.starts_with("sealed: Scheme; it cannot be opened"), "{output}");
    assert!(
        pipe(&format!("inspect h1am9g {LOCK}"), b"").2.contains("no id of an entity in the lock")
    );
}

#[test]
fn a_salt_comes_from_whichever_variable_has_it() {
    let run = |args: &str, salts: &[(&str, &str)]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_encoded-id"));
        command.args(args.split(' ')).arg("--lock=../tests/vectors/v1-salted.lock");
        let output = command.envs(salts.iter().copied()).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    let salts = [("ENCODED_ID_SALT", "posts"), ("ENCODED_ID_SALT_2", "users")];
    assert_eq!(run("encode User 1", &salts), "b9YtZb\n");
    assert_eq!(run("inspect b9YtZb", &salts), "hashids: User 1\n");
    for args in ["encode User 1", "decode User b9YtZb", "inspect b9YtZb"] {
        let error = run(args, &salts[..1]);
        assert!(error.contains("set ENCODED_ID_SALT") && !error.contains("posts"), "{error}");
    }
    assert!(run("encode User 1", &salts[..1]).contains("id: its salt is set, but is not the one"));
    assert!(run("encode User 1", &[]).contains("id: its salt is missing"));
}
