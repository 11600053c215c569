//! Whatever parses, in any format, encodes again and reads back as the same key.

#![no_main]

use encoded_id::{Entity, Id, Keyring, odata};
use encoded_id_tests::{OTHER_SECRET, SECRET, entity};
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
    check::<Gid>(text);
    check::<Spoken>(text);
    check::<SpokenToken>(text);
    check::<Token>(text);
    check::<Global>(text);
    check::<Product>(text);
});
