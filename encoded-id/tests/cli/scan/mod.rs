//! `scan`, and the other commands that take ids from a log.

mod files;
mod finding;
mod manual;
mod pasted;
mod replace;

use crate::finish;
use crate::locks::Lock;

const ORDER: &str = r#"name = "Order", format = "sealed", prefix = "ord", key = "i64""#;
const INVOICE: &str = r#"name = "Invoice", format = "sealed", prefix = "inv", key = "i64""#;
const TAG: &str = r#"name = "Tag", format = "sealed", prefix = "tag", key = "String""#;
const USER: &str = r#"name = "User", format = "raw", template = "gid://app/User/{}", key = "i64""#;
const SCHEME: &str = r#"name = "Scheme", format = "xor", key = "i64""#;

/// Each id that is found, as `Entity:key`, with spaces between them.
#[track_caller]
fn found(lock: &Lock, input: impl AsRef<[u8]>) -> String {
    let (status, rows, errors) = lock.pipe(&["scan"], input);
    assert_eq!(status, 0, "{errors}");
    let row = |row: &str| row.splitn(3, '\t').nth(2).unwrap().replace('\t', ":");
    rows.lines().map(row).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_row_has_the_place_the_id_the_entity_and_the_key() {
    let accepts_xor = format!("{INVOICE}\nname = \"Invoice\", format = \"xor\", max_key = 99");
    let global = r#"name = "Node", format = "global", key = "i64""#;
    let lock = Lock::new("scan-rows", &[ORDER, &accepts_xor, SCHEME, global]);
    let (order, invoice) = (lock.id("Order", "42"), lock.id("Invoice", "-7"));
    assert_eq!(
        lock.pipe(&["scan"], format!("start h1am9g\n{order} has {invoice}\n\n{order}")),
        (
            0,
            format!(
                "stdin:2\t{order}\tOrder\t42\nstdin:2\t{invoice}\tInvoice\t-7\n\
                 stdin:4\t{order}\tOrder\t42\n"
            ),
            "warning: cannot look for ids that have no prefix and no `raw` template: \
             \"Invoice\" (older xor), \"Node\" (global), \"Scheme\" (xor)\n"
                .into()
        )
    );
}

#[test]
fn a_wrong_secret_does_not_pass_for_an_empty_log() {
    let lock = Lock::new("scan-secrets", &[ORDER, USER]);
    let order = lock.id("Order", "42");
    let scan = |secrets: &str, log: &str| {
        let mut command = lock.command(&["scan"]);
        finish(command.env("ENCODED_ID_KEYS", secrets).spawn().unwrap(), log.as_bytes())
    };
    let (other, log) = ("f0".repeat(16), format!("gid://app/User/1\n{order}\n{order} ord_x\n"));
    let (status, rows, errors) = scan(&other, &log);
    assert_eq!((status, rows.as_str()), (1, "stdin:1\tgid://app/User/1\tUser\t1\n"));
    assert_eq!(
        errors,
        format!(
            "warning: stdin:2: {order} looks like a sealed id of \"Order\", but does not open\n\
             error: no sealed id opened; check that ENCODED_ID_KEYS has the service's secrets\n"
        )
    );

    let (status, rows, errors) =
        scan(&format!("{other},{}", crate::SECRET), &(log + "ord_description"));
    assert_eq!((status, rows.lines().count(), errors.lines().count()), (0, 3, 1));
    assert!(errors.contains("stdin:4: ord_description looks like"), "{errors}");
}

#[test]
fn what_a_scan_lacks_is_an_error_before_it_reads() {
    let salted = r#"name = "Item", format = "hashids", prefix = "item", salt = "pepper""#;
    for (name, entity, cause) in [
        ("scan-no-secret", ORDER, "ENCODED_ID_KEYS"),
        ("scan-no-salt", salted, "salt of \"Item\" is missing"),
        ("scan-no-prefix", SCHEME, "no entity whose ids can be found"),
    ] {
        let mut command = Lock::new(name, &[entity]).command(&["scan"]);
        let mut child = command.env_remove("ENCODED_ID_KEYS").spawn().unwrap();
        let _open = child.stdin.take();
        let output = child.wait_with_output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(1) && errors.contains(cause), "{errors}");
    }
    let (status, _, errors) = crate::pipe("scan", b"");
    assert!(status == 2 && errors.contains("from a lock"), "{errors}");
}

#[test]
fn a_key_cannot_forge_a_row() {
    let line = r#"name = "Line", format = "sealed", prefix = "li", key = "(String, i32)""#;
    let lock = Lock::new("scan-forged", &[TAG, line]);
    let log = [
        lock.id("Tag", "a\tb\nstdin:9\tx\r\u{1b}\u{85}\u{2028}é"),
        lock.id("Tag", "\"a\\n"),
        lock.id("Line", "[\"a\\n\u{2028}\",5]"),
    ];
    assert_eq!(
        found(&lock, log.join(" ")),
        r#"Tag:a\tb\nstdin:9\tx\r\u001b\u0085\u2028é Tag:\"a\\n Line:["a\n\u2028",5]"#
    );
}
