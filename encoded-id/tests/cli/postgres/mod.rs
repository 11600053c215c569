//! `sql --dialect postgres`. The tests of `ids` and `access` need a server.

mod access;
mod database;
mod ids;

use crate::locks::Lock;
use crate::{SECRET, finish, pipe};

const NEW_SECRET: &str = "f0e1d2c3b4a5968778695a4b3c2d1e0f";

const SCHEME: &str = r#"name = "Scheme", format = "sealed", prefix = "sch", key = "i64""#;
const DOCUMENT: &str = r#"name = "Document", format = "sealed", prefix = "doc", key = "Uuid""#;
const COMPANY: &str = r#"name = "Company", format = "xor", key = "i32""#;

#[test]
fn without_the_new_flags_the_script_is_the_released_one() {
    let (status, script, _) = pipe("sql --dialect postgres --lock=../tests/vectors/v1.lock", b"");
    assert_eq!((status, script.as_str()), (0, include_str!("released.sql")));
}

#[test]
fn sealed_adds_to_that_script_and_lists_what_it_leaves_out() {
    let entities = [
        &format!("{SCHEME}\nname = \"Scheme\", format = \"sqids\", prefix = \"s\""),
        COMPANY,
        r#"name = "Tag", format = "sealed", prefix = "tag", key = "String""#,
        r#"name = "Line", format = "sealed", prefix = "li", key = "(i32, i32)""#,
        r#"name = "User", format = "typeid", prefix = "user", key = "Uuid""#,
    ];
    let lock = Lock::new("sql-left-out", &entities);
    let (status, script, errors) = lock.pipe(&["sql", "--dialect=postgres", "--sealed"], "");
    let left_out = [
        r#""Line", which has `(i32, i32)` keys"#,
        r#"the older `sqids` ids of "Scheme""#,
        r#""Tag", which has `String` keys"#,
        r#""User", which is `typeid`"#,
    ];
    assert_eq!((status, errors), (0, left_out.map(|what| format!("left out: {what}\n")).concat()));
    assert!(script.starts_with(&left_out.map(|what| format!("-- Left out: {what}\n")).concat()));
    assert!(script.contains(&lock.pipe(&["sql", "--dialect=postgres", "Company"], "").1));
    assert!(!script.contains(SECRET));

    let both = lock.pipe(&["sql", "--dialect=postgres", "--sealed", "--secrets"], "").1;
    assert!(both.lines().next().unwrap().contains("It holds secrets") && both.ends_with(&script));
}

#[test]
fn a_script_that_cannot_work_is_not_written() {
    let lock = Lock::new("sql-refused", &[SCHEME, COMPANY]);
    for (args, secrets, cause) in [
        (&["--sealed", "Company"][..], SECRET, "no `sealed` entity"),
        (&["Scheme"], SECRET, "add --sealed"),
        (&["--secrets"], "", "the keyring is empty"),
        (&["--sealed", "--secrets"], &SECRET[2..], "secret 1 of the keyring has 30 characters"),
    ] {
        let mut command = lock.command(&[&["sql", "--dialect=postgres"], args].concat());
        let (status, script, errors) =
            finish(command.env("ENCODED_ID_KEYS", secrets).spawn().unwrap(), b"");
        assert!(status == 1 && errors.contains(cause), "{args:?}: {errors}");
        assert!(script.lines().all(|line| line.starts_with("--")), "{script}");
    }
    let (status, _, errors) = pipe("sql --dialect postgres --sealed --no-lock Scheme", b"");
    assert!(status == 2 && errors.contains("from a lock"), "{errors}");
}
