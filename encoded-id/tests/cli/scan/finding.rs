//! What counts as an id.

use super::{INVOICE, ORDER, USER, found};
use crate::UUID;
use crate::locks::Lock;

#[test]
fn an_id_is_found_wherever_a_log_puts_it() {
    let lock = Lock::new("scan-places", &[ORDER, USER]);
    let places = [
        r#"{"id":"ID","n":1}"#,
        r#"{"msg":"failed:\nID\n","q":"a\u0026id\u003dID"}"#,
        r#""{\"msg\":\"\\tID\"}""#,
        r#"{"log":"\u001b[32mID\u001b[0m"}"#,
        "GET https://example.com/orders/ID?x=1",
        "/?filter=id%20eq%20%27ID%27",
        "/?next=%2F%3Fq%3D%2522ID%2522",
        "/?q=about+ID&r=%E2%80%9CID",
        "Is it ID? No, “ID”, or (ID).",
        "Some(Ref(Order(ID)))",
        "invoice-ID.pdf",
        "\x1b[1;32mID\x1b[0m \x1b[2K\x1b[1GID \x1b[38:5:1mID\x1b(B\x1b[m \x1b(BID",
        "#033[32mID#033[0m#012ID ^[[1mID \\x1b[1mID \\u{1b}[1mID \\033[1mID \\0ID \\bID \\033(B\\033[mID",
        "订单ID已支付",
        "\0ID\0",
    ];
    for (name, id) in [("Order", lock.id("Order", "42")), ("User", lock.id("User", "42"))] {
        for place in places {
            let expected = vec![format!("{name}:42"); place.matches("ID").count()].join(" ");
            assert_eq!(found(&lock, place.replace("ID", &id)), expected, "{place:?}");
        }
        let bytes = [b"\xff\xfe\xe9", id.as_bytes(), b"\xe9\0 \xf0\x9f", id.as_bytes(), b"\xc3"];
        assert_eq!(found(&lock, bytes.concat()), format!("{name}:42 {name}:42"));
    }
}

#[test]
fn an_id_is_found_when_it_is_escaped_or_coloured_inside() {
    let lock = Lock::new("scan-escapes", &[ORDER, USER]);
    let order = lock.id("Order", "42");
    let log = [
        order.replace('_', "%5f"),
        order.replace('_', "\\u005F"),
        order.replace("ord", "\x1b[01;31m\x1b[Kord\x1b[m\x1b[K"),
        r"gid:\/\/app\/User\/1 gid:\\\/\\\/app\\\/User\\\/2".into(),
        "id=gid%3A%2F%2Fapp%2FUser%2F3%2Cgid%253A%252F%252Fapp%252FUser%252F4".into(),
        "gid%3A%5C%2F%5C%2Fapp%5C%2FUser%5C%2F5 gid://app/User/6\x1b[0m7".into(),
    ];
    assert_eq!(
        found(&lock, log.join("\n")),
        "Order:42 Order:42 Order:42 User:1 User:2 User:3 User:4 User:5 User:67"
    );
    assert!(lock.pipe(&["scan"], &log[2]).1.contains(&format!("\t{order}\t")));
}

#[test]
fn an_id_may_have_a_percent_sign_of_its_own() {
    let sale = r#"name = "Sale", format = "raw", template = "%50off-{}", key = "i64""#;
    assert_eq!(found(&Lock::new("scan-percent", &[sale]), "%50off-1 %2550off-2"), "Sale:1 Sale:2");
}

#[test]
fn no_part_of_a_longer_word_is_an_id() {
    let lock = Lock::new("scan-words", &[ORDER, USER]);
    for id in [lock.id("Order", "42"), lock.id("User", "42")] {
        let words =
            ["wID", "9ID", "_ID", "éID", "caf\\u00e9ID", "%41ID", "[wID", "IDx", "ID_", "IDé"];
        let log = words.join(" ").replace("ID", &id);
        assert_eq!(lock.pipe(&["scan"], log), (0, String::new(), String::new()));
    }
    let coloured = |id: &str| format!("a\x1b[1m{id}\x1b[m {id}\x1b[mfailed");
    assert_eq!(found(&lock, coloured("gid://app/User/7")), "");
    assert_eq!(found(&lock, coloured(&lock.id("Order", "7"))), "Order:7 Order:7");
    assert_eq!(found(&lock, "gid://app/User/007 gid://app/User/99999999999999999999"), "");
}

#[test]
fn with_one_prefix_inside_another_the_right_entity_wins() {
    let entities = [
        ("Order", r#"format = "sealed", prefix = "ord", key = "i64""#, "1"),
        ("Word", r#"format = "sealed", prefix = "word", key = "i64""#, "2"),
        ("Orders", r#"format = "sealed", prefix = "ords", caseless, key = "i64""#, "3"),
        ("User", r#"format = "typeid", prefix = "user""#, UUID),
        ("UserRole", r#"format = "typeid", prefix = "user_role""#, UUID),
        ("Role", r#"format = "typeid", prefix = "role""#, UUID),
        ("Item", r#"format = "sqids", prefix = "item", separator = "-""#, "4"),
        ("LineItem", r#"format = "sqids", prefix = "line-item", separator = "-""#, "5"),
        ("Org", r#"format = "raw", template = "/orgs/{}", key = "i64""#, "6"),
        (
            "Repo",
            r#"format = "raw", template = "/orgs/{}/repos/{}.git", key = "(i64, String)""#,
            r#"[7,"a"]"#,
        ),
    ];
    let lines = entities.map(|(name, options, _)| format!("name = \"{name}\", {options}"));
    let lock = Lock::new("scan-prefixes", &lines);
    assert_eq!(
        found(&lock, entities.map(|(name, _, key)| lock.id(name, key)).join(" ")),
        entities.map(|(name, _, key)| format!("{name}:{key}")).join(" ")
    );
    assert_eq!(found(&lock, lock.id("Orders", "3").to_uppercase()), "Orders:3");
    assert_eq!(found(&lock, "https://example.com/orgs/7/repos/a.git/info"), r#"Repo:[7,"a"]"#);
}

#[test]
fn a_damaged_id_is_not_read_under_a_shorter_prefix() {
    let lock = Lock::new(
        "scan-damaged",
        &[
            r#"name = "Item", format = "sqids", prefix = "item", separator = "-""#,
            r#"name = "LineItem", format = "sqids", prefix = "line-item", separator = "-", min_length = 8"#,
        ],
    );
    assert_eq!(found(&lock, "line-item-gb, an item-gb"), "Item:2");
}

#[test]
fn older_forms_are_found_but_only_by_their_own_shape() {
    let entity = r#"name = "Tag", format = "sealed", prefix = "tag", key = "String"
        name = "Label", format = "sealed", prefix = "label"
        name = "Tag", format = "raw""#;
    let lock = Lock::new("scan-older", &[entity, INVOICE]);
    let old = crate::run("encode Label red --format sealed --prefix label --key String");
    assert_eq!(found(&lock, format!("{old} tag_name red")), "Tag:red");
}

#[test]
fn a_string_key_in_a_template_ends_at_a_delimiter() {
    let lock = Lock::new(
        "scan-strings",
        &[
            r#"name = "Doc", format = "raw", template = "doc:{}""#,
            r#"name = "Box", format = "raw", template = "{}@in.example""#,
            r#"name = "Page", format = "raw", template = "Page({})""#,
        ],
    );
    for (log, keys) in [
        ("See doc:a-1.b. Or doc:é😀!", "Doc:a-1.b Doc:é😀"),
        (r#"["doc:caf\u00e9\ud83d\ude00","doc:a\nb"]"#, "Doc:café😀 Doc:a"),
        ("/doc:a+b%40c/edit?x=doc%3Ad%2Be+f&y=%22doc:g%22&z=doc:", "Doc:a+b@c Doc:d+e Doc:g"),
        (r"\x22doc:jos\xC3\xA9\x22|doc:a|doc:100%", "Doc:josé Doc:a Doc:100%"),
        (
            r"to:\nann@in.example %22bo@in.example <émile.z@in.example>",
            "Box:ann Box:bo Box:émile.z",
        ),
        (
            r"doc:e\u{301}x doc:\303\251 doc:a\U0001F600 doc:b\u{1b}[m",
            "Doc:e\u{301}x Doc:é Doc:a😀 Doc:b",
        ),
        ("Page(a)Page(b) Page(c d)", "Page:a Page:b"),
        (&format!("doc:{}", "a.".repeat(5_000)), ""),
    ] {
        assert_eq!(found(&lock, log), keys, "{log}");
    }
    assert!(lock.pipe(&["scan"], "").2.contains(r#"the keys of "Doc" are strings"#));
    let (status, rows, errors) = lock.pipe(&["scan"], b"doc:jos\xe9phine");
    assert!(status == 0 && rows.is_empty() && errors.contains("doc:jos looks like"), "{errors}");
}

#[test]
fn an_id_that_two_entities_read_is_listed_for_both_and_not_replaced() {
    let entities = [
        r#"name = "A", format = "raw", template = "row-{}""#,
        r#"name = "B", format = "raw", template = "row-x{}", key = "i64""#,
    ];
    let lock = Lock::new("scan-overlap", &entities);
    assert_eq!(found(&lock, "row-x2"), "A:x2 B:2");
    let (_, output, errors) = lock.pipe(&["scan", "--replace"], "row-x2");
    assert!(output == "row-x2" && errors.contains("several entities"), "{errors}");
}
