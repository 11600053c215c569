//! `inspect` and `decode`, given text from a log.

use std::process::Command;

use super::{INVOICE, ORDER, SCHEME, TAG, USER};
use crate::SECRET;
use crate::locks::Lock;

#[test]
fn inspect_reports_every_id_of_several_lines() {
    let lock = Lock::new("inspect-lines", &[ORDER, INVOICE, SCHEME]);
    let ids = [("Order", 1), ("Invoice", 2), ("Order", 3), ("Scheme", 42)]
        .map(|(name, key)| (name, key, lock.id(name, &key.to_string())));
    let [first, second, third, fourth] = ids.each_ref().map(|(.., id)| id);
    let log = format!(
        "\x1b[32m{first}\x1b[0m about {second}\r\n\
         {{\"to\":\"https://example.com\",\"msg\":\"\\n{third}: {first}\"}}\n\
         ord_description\t{fourth}\nend"
    );
    let lines = ids.each_ref().map(|(name, key, id)| {
        let format = if *name == "Scheme" { "xor" } else { "sealed" };
        format!("{format}: {name} {key} (from {id:?})\n")
    });
    let unopened =
        "warning: ord_description looks like a sealed id of \"Order\", but does not open\n";
    assert_eq!(lock.pipe(&["inspect", &log], ""), (0, lines.concat(), unopened.into()));

    let mut command = Command::new(env!("CARGO_BIN_EXE_encoded-id"));
    command.args(["inspect", &log, "Order", "Invoice", "Scheme", "--no-lock"]);
    let output = command.env("ENCODED_ID_KEYS", SECRET).output().unwrap().stdout;
    let output = String::from_utf8(output).unwrap();
    assert!(lines.iter().all(|line| output.matches(line).count() == 1), "{output}");
}

#[test]
fn inspect_reads_on_after_a_string_key() {
    let lock = Lock::new(
        "inspect-string",
        &[ORDER, r#"name = "Doc", format = "raw", template = "doc:{}""#],
    );
    for gap in [" 404\n", "?order="] {
        let output =
            lock.pipe(&["inspect", &format!("doc:a{gap}{}", lock.id("Order", "42"))], "").1;
        assert!(output.contains("Doc \"a\" (") && output.contains("sealed: Order 42"), "{output}");
    }
}

#[test]
fn decode_takes_debug_text() {
    let renamed = format!("{ORDER}\nname = \"Sale\", format = \"sealed\", prefix = \"sale\"");
    let page = r#"name = "Page", format = "raw", template = "Page({})""#;
    let tag = format!("{TAG}\nname = \"Tag\", format = \"raw\"");
    let lock = Lock::new("decode-debug", &[USER, SCHEME, page, &renamed, &tag]);
    let id = lock.id("Order", "42");
    let lines = format!("Order({id})\n \"Some(Ref(Order({id})))\"\nSale({id})\n");
    assert_eq!(lock.pipe(&["decode", "Order"], lines).1, "42\n42\n42\n");
    for (args, key) in [
        (&["Order", &format!("Order({id})")][..], "42\n"),
        (&[&format!("Ref(Order({id}))")], "42\n"),
        (&["User", "User(gid://app/User/7)"], "7\n"),
        (&["Page", "Page(a)"], "a\n"),
        (&["Tag", &format!("Tag({})", lock.id("Tag", "red"))], "red\n"),
        (&["Tag", "Tag(red)"], "Tag(red)\n"),
        (&["Tag(red)", "Tag(blue)"], "red\nblue\n"),
    ] {
        assert_eq!(lock.pipe(&[&["decode"], args].concat(), ""), (0, key.into(), String::new()));
    }
    assert_eq!(crate::run("decode Some(Scheme(h1am9g)) --no-lock"), "42");
    assert_eq!(crate::run("decode Scheme(h1am9g) h1am9g --key i32"), "42\n42");
    // An `xor` id reads under any name, so the name in the text must be the entity's.
    assert_eq!(lock.pipe(&["decode", "Scheme"], "Scheme(h1am9g)\nAddress(h1am9g)").1, "42\n\n");
}
