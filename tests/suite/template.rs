//! `template`, for `global` and `raw`.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use encoded_id::{AnyId, ErrorKind, Id};
use encoded_id_tests::{SECRET, both_ways, entity, entry, id, is_pair, refusal, ring};
use uuid::Uuid;

entity!(Rails: i64, name = "Rails", format = "raw", template = "gid://app/User/{}");
entity!(Ruby: i64, name = "Ruby", format = "global", url_safe, template = "gid://app/User/{}");
entity!(Graphile: i64, name = "Graphile", format = "global", template = "[\"users\",{}]");
entity!(User: i32, name = "User", format = "global", template = "04:User{}");
entity!(UserGroup: i32, name = "UserGroup", format = "global", template = "04:UserGroup{}");
entity!(Slug: String, name = "Slug", format = "raw", template = "é/{}/x");
entity!(Scheme: i32, name = "Scheme");

#[test]
fn an_id_is_its_own_global_id() {
    fn check<E: encoded_id::Entity>(key: impl Into<E::Key> + Clone, text: &str) {
        both_ways::<E>(key.clone(), text);
        assert_eq!(id::<E>(key.clone()).global_id(), text);
        assert_eq!(Id::from_global_id(text), Ok(id::<E>(key)));
    }
    check::<Rails>(2, "gid://app/User/2");
    check::<Ruby>(2, "Z2lkOi8vYXBwL1VzZXIvMg");
    check::<Graphile>(2, "WyJ1c2VycyIsMl0=");
    check::<User>(583_231, "MDQ6VXNlcjU4MzIzMQ==");
    check::<Slug>("a/x", "é/a/x/x");
    let chocolate = entry(r#"name = "A", key = "i32", format = "global", template = "User\ni{}""#);
    is_pair(chocolate, "1", "VXNlcgppMQ==");
    is_pair(entry(r#"name = "A", key = "i32", format = "global", template = "{}""#), "1", "MQ==");
}

#[test]
fn a_fault_is_named() {
    for (text, kind) in [
        ("gid://app/Post/2", ErrorKind::WrongType),
        ("gid://app/User/", ErrorKind::Empty),
        ("gid://app/User/02", ErrorKind::NotCanonical),
        ("gid%3A%2F%2Fapp%2FUser%2F2", ErrorKind::PercentEncoded),
        (" gid://app/User/2", ErrorKind::Whitespace),
        ("2", ErrorKind::RawNumber),
        (&format!("gid://app/User/{}", "1".repeat(9_000)), ErrorKind::TooLong),
    ] {
        assert_eq!(refusal::<Rails>(text), kind, "{text}");
        assert_eq!(Id::<Rails>::from_global_id(text).unwrap_err().kind(), kind, "{text}");
    }
    assert_eq!(refusal::<Slug>("é/x"), ErrorKind::WrongType);
    assert_eq!(
        id::<Slug>("k".repeat(8_190)).try_encode().unwrap_err().kind(),
        ErrorKind::InvalidKey
    );
    assert_eq!(
        Id::<Graphile>::parse(&STANDARD.encode("[\"users\",2")).unwrap_err().to_string(),
        "invalid Graphile id: it does not fit the template, so it is malformed or of another type; \
         expected `[\"users\",{}]` in base64"
    );
    // The namespace plays no part.
    assert!(Id::<Ruby>::from_global_id(&STANDARD.encode("Ruby:2")).is_err());
}

#[test]
fn a_bare_key_is_no_id_of_a_raw_template() {
    assert!(serde_json::from_str::<Id<Rails>>("2").is_err());
    entity!(Token: Uuid, name = "Token", format = "raw", template = "t/{}");
    assert!(encoded_id::odata::parse_key::<Token>(&Uuid::nil().to_string()).is_err());
    assert!(encoded_id::odata::parse_key::<Rails>("2").is_err());
}

#[test]
fn variants_are_told_apart_by_their_templates() {
    #[derive(AnyId, Debug, PartialEq)]
    #[entity(public_ids)]
    enum Node {
        User(Id<User>),
        UserGroup(Id<UserGroup>),
        Rails(Id<Rails>),
        Ruby(Id<Ruby>),
        Graphile(Id<Graphile>),
        Scheme(Id<Scheme>),
    }
    for node in [
        Node::User(id(7)),
        Node::UserGroup(id(7)),
        Node::Rails(id(7)),
        Node::Ruby(id(7)),
        Node::Graphile(id(7)),
        Node::Scheme(id(7)),
    ] {
        assert_eq!(Node::from_global_id(&node.global_id()).as_ref(), Ok(&node));
        assert_eq!(node.to_string().parse(), Ok(node));
    }
    let kinds = ["gid://app/Post/7", "gid://app/User/x", ""]
        .map(|text| Node::from_global_id(text).unwrap_err().kind());
    assert_eq!(kinds, [ErrorKind::UnknownNamespace, ErrorKind::NotCanonical, ErrorKind::Empty]);
}

#[test]
fn a_text_that_fits_a_template_is_no_bare_string_key() {
    entity!(Page: String, name = "Page", format = "raw", accept(template = "gid://app/Page/{}"), accept(format = "global", template = "Page-{}"));
    for text in ["home", "gid://app/Page/home", &STANDARD.encode("Page-home")] {
        assert_eq!(Id::parse(text), Ok(id::<Page>("home")));
        assert_eq!(id::<Page>(text).try_encode().is_ok(), text == "home");
    }
}

#[test]
fn a_template_can_be_accepted_beside_sealed() {
    entity!(New: i64, name = "User", format = "sealed", prefix = "u", accept(format = "raw", template = "gid://app/User/{}"), accept(format = "global", template = "User:{}"));
    let _guard = ring(SECRET).enter();
    for text in ["gid://app/User/2", &STANDARD.encode("User:2"), &id::<New>(2).global_id()] {
        assert_eq!(Id::from_global_id(text), Ok(id::<New>(2)));
    }
    assert!(Id::<New>::parse_tracked("gid://app/User/2").unwrap().legacy().is_some());
}

#[test]
fn each_librarys_options_in_the_manual_give_its_id() {
    let page = include_str!("../../docs/switching.md");
    let (single, composite) = page.split_once("### Composite keys").unwrap();
    for (section, name, ty, key) in
        [(single, "User", "i64", "2"), (composite, "Line", "(i64, i64)", "[1,2]")]
    {
        let rows = section.lines().filter(|line| line.contains("| `format = "));
        let rows: Vec<Vec<_>> = rows.map(|row| row.rsplit('`').collect()).collect();
        assert!(rows.len() >= 5);
        for cells in rows {
            is_pair(entry(&format!("name = {name:?}, key = {ty:?}, {}", cells[3])), key, cells[1]);
        }
    }
}
