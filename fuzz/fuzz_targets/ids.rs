//! Whatever parses, in any format, encodes again and reads back as the same key.

#![no_main]

use std::sync::LazyLock;

use encoded_id::catalog::{Entry, Key};
use encoded_id::{Entity, Id, Keyring, odata};
use encoded_id_tests::{OTHER_SECRET, SECRET, entity, entry, marker};
use libfuzzer_sys::fuzz_target;
use uuid::Uuid;

entity!(Xor: i64, name = "Scheme");
entity!(Narrow: i16, name = "Scheme", accept(format = "raw"), accept(format = "global"));
entity!(Sealed: u64, name = "Scheme", format = "sealed", prefix = "sch");
entity!(Graph: String, name = "Foo", format = "base64url");
entity!(Global: String, name = "User", format = "global", url_safe);
entity!(Raw: i64, name = "Count", format = "raw");
entity!(Token: Uuid, name = "Token", format = "raw", accept(format = "base64url"), accept(format = "global"));
entity!(Product: String, name = "Product", format = "raw", accept(format = "global", namespace = "reaction/product"));
entity!(Hidden: Uuid, name = "Token", format = "sealed", prefix = "t");
entity!(Spoken: i64, name = "Scheme", format = "sealed", prefix = "sch", caseless);
entity!(SpokenToken: Uuid, name = "Token", format = "sealed", prefix = "t", caseless);
entity!(Typed: Uuid, name = "Token", format = "typeid", prefix = "t", accept(format = "typeid"));
entity!(Hashed: u64, name = "User", format = "hashids", salt = "pâté");
entity!(Rails: i32, name = "User", format = "hashids", salt = "users", lead = 42, min_length = 6);
entity!(Cramped: u64, name = "User", format = "hashids", alphabet = "cfhistuCFHISTU_1", min_length = 9, prefix = "u");
entity!(Squid: u64, name = "User", format = "sqids");
entity!(Binary: i64, name = "User", format = "sqids", alphabet = "ab_", min_length = 9, prefix = "u");
entity!(Lenient: u64, name = "User", format = "sqids", alphabet = "ashole1", prefix = "a", separator = "", any_blocklist);
entity!(Parted: i64, name = "User", format = "hashids", seps = "", lead = 1, prefix = "1", separator = "-", accept(format = "raw"));
entity!(Gid: String, name = "User", format = "raw", accept(template = "é/{}]"), accept(format = "global", template = "[{}]"));
entity!(Word: String, name = "Order", format = "sealed", prefix = "o");
entity!(Moved: String, name = "Order", format = "sealed", prefix = "o", caseless, accept(format = "raw"));
marker!(Line: "(i32, i16)", name = "Order", format = "sealed", prefix = "o");
marker!(Cursor: "(String, i64, Uuid, String)", name = "Order", format = "sealed", prefix = "o");
marker!(HashedPair: "(u64, i16)", name = "Order", format = "hashids", lead = 7, min_length = 6);
marker!(SquidTriple: "(i32, u64, i16)", name = "Order", format = "sqids", any_blocklist);
marker!(Joined: "(i64, String)", name = "Order", format = "raw");
marker!(Listed: "(i32, Uuid)", name = "Order", format = "global", template = "[{},{}]");

/// An ObjectId needs no type of bson's here, and an entry also reads keys from text.
static ENTRIES: LazyLock<[Entry; 6]> = LazyLock::new(|| {
    [
        r#"key = "ObjectId", format = "sealed", prefix = "o""#,
        r#"key = "ObjectId", format = "hashids""#,
        r#"key = "ObjectId", format = "base64url""#,
        r#"key = "(ObjectId, i64)", format = "global""#,
        r#"key = "(i64, String, ObjectId)", format = "sealed", prefix = "o", caseless"#,
        r#"key = "String", format = "sealed", prefix = "o""#,
    ]
    .map(|options| entry(&format!(r#"name = "Order", {options}"#)))
});

/// A mutated text is almost never a sealed id, so the text is tried as a key too.
fn check_entry(entry: Entry, text: &str) {
    let keys: [Option<Key>; 2] =
        [entry.decode(text).ok().map(|(key, _)| key), entry.parse_key(text).ok()];
    for key in keys.into_iter().flatten() {
        assert_eq!(key.with_text(|text| entry.parse_key(text)).unwrap(), key);
        if let Ok(id) = entry.encode(&key) {
            assert_eq!(entry.decode(&id), Ok((key, None)));
        }
    }
}

fn check<E: Entity>(text: &str) {
    for read in [Id::<E>::parse(text), Id::from_global_id(text)] {
        match read.and_then(|id| Ok((id.try_encode()?, id))) {
            Ok((text, id)) => assert_eq!(Id::parse(&text), Ok(id)),
            Err(error) => assert!(error.to_string().contains(E::NAME)),
        }
    }
    let _ = odata::parse_key::<E>(text);
}

/// These formats have one spelling of each key, but for padding.
fn check_spelling<E: Entity>(text: &str) {
    check::<E>(text);
    if let Ok(tracked) = Id::<E>::parse_tracked(text)
        && tracked.legacy().is_none()
    {
        assert_eq!(tracked.id().encode(), text.trim_end_matches('='));
    }
}

fuzz_target!(init: format!("{SECRET},{OTHER_SECRET}").parse::<Keyring>().unwrap().install().unwrap(), |text: &str| {
    check_spelling::<Xor>(text);
    check_spelling::<Narrow>(text);
    check_spelling::<Sealed>(text);
    check_spelling::<Graph>(text);
    check_spelling::<Raw>(text);
    check_spelling::<Hidden>(text);
    check_spelling::<Typed>(text);
    check_spelling::<Hashed>(text);
    check_spelling::<Rails>(text);
    check_spelling::<Cramped>(text);
    check_spelling::<Squid>(text);
    check_spelling::<Binary>(text);
    check_spelling::<Lenient>(text);
    check_spelling::<Parted>(text);
    check_spelling::<Word>(text);
    check_spelling::<Line>(text);
    check_spelling::<Cursor>(text);
    check_spelling::<HashedPair>(text);
    check_spelling::<SquidTriple>(text);
    check::<Joined>(text);
    ENTRIES.iter().for_each(|&entry| check_entry(entry, text));
    check::<Moved>(text);
    check::<Listed>(text);
    check::<Gid>(text);
    check::<Spoken>(text);
    check::<SpokenToken>(text);
    check::<Token>(text);
    check::<Global>(text);
    check::<Product>(text);
});
