//! The formats that can hold any key: `base64url`, `global` and `raw`.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD, URL_SAFE, URL_SAFE_NO_PAD};
use encoded_id::{Entity, ErrorKind, Id};
use encoded_id_tests::entity;
use uuid::Uuid;

use crate::{any_i64, both_ways, id, refusal};

entity!(Foo: String, name = "Foo", format = "base64url");
entity!(User: String, name = "User", format = "global");
entity!(UrlUser: String, name = "User", format = "global", url_safe);
entity!(Numbered: i64, name = "User", format = "global");
entity!(Code: String, name = "Code", format = "raw");
entity!(Count: i64, name = "Count", format = "raw");
entity!(Big: u64, name = "Big", format = "raw");
entity!(Token: Uuid, name = "Token", format = "raw");
entity!(Scheme: i32, name = "Scheme");

const UUID: &str = "123e4567-e89b-12d3-a456-426614174000";

#[test]
fn relays_and_reactions_vectors() {
    #[derive(serde::Deserialize)]
    struct Row {
        namespace: String,
        key: String,
        id: String,
    }
    let rows: Vec<Row> = serde_json::from_str(include_str!("../vectors/global.json")).unwrap();
    assert_eq!(rows.len(), 106);
    for row in rows {
        macro_rules! namespaces {
            ($($namespace:literal),*) => {
                match row.namespace.as_str() {
                    $($namespace => {
                        entity!(Node: String, name = "Node", format = "global", namespace = $namespace);
                        both_ways::<Node>(&row.key, &row.id);
                        assert_eq!(id::<Node>(&row.key).global_id(), row.id);
                        assert_eq!(Id::<Node>::from_global_id(&row.id).unwrap().db_id(), row.key);
                    })*
                    other => panic!("no entity for {other}"),
                }
            };
        }
        namespaces!(
            "reaction/shop",
            "reaction/product",
            "reaction/account",
            "reaction/order",
            "reaction/cartItem",
            "User",
            "Address",
            "Product",
            "Faction",
            "Tag"
        );
    }
}

#[test]
fn keys_of_any_length_and_script_match_the_base64_crate() {
    let mut rng = fastrand::Rng::with_seed(3);
    for len in (1..200).cycle().take(2_000) {
        let key: String = (0..len)
            .map(|_| if rng.u8(..8) == 0 { rng.char(..) } else { rng.char(' '..='~') })
            .collect();
        let plain = format!("User:{key}");
        both_ways::<Foo>(&key, &URL_SAFE_NO_PAD.encode(&key));
        both_ways::<User>(&key, &STANDARD.encode(&plain));
        both_ways::<UrlUser>(&key, &URL_SAFE_NO_PAD.encode(&plain));
        both_ways::<Code>(&key, &key);
        assert_eq!(Id::parse(&URL_SAFE.encode(&key)), Ok(id::<Foo>(&key)));
        for engine in [STANDARD_NO_PAD, URL_SAFE, URL_SAFE_NO_PAD] {
            assert_eq!(Id::parse(&engine.encode(&plain)), Ok(id::<User>(&key)));
        }
    }
}

#[test]
fn graphs_keys() {
    both_ways::<Foo>("this is an id with /", "dGhpcyBpcyBhbiBpZCB3aXRoIC8");
    both_ways::<Foo>("/ABC/TEST", "L0FCQy9URVNU");
    both_ways::<Foo>("d", "ZA");
    for (text, kind) in [
        ("ZE", ErrorKind::SpareBits),
        ("_w", ErrorKind::NotUtf8),
        ("ZA=", ErrorKind::Padding),
        ("ZA===", ErrorKind::Padding),
        ("ZGRk====", ErrorKind::Padding),
        ("====", ErrorKind::Padding),
        ("Z", ErrorKind::Length),
        ("Pz8/", ErrorKind::Alphabet),
        ("", ErrorKind::Empty),
    ] {
        assert_eq!(refusal::<Foo>(text), kind, "{text}");
    }
}

#[test]
fn global_ids_that_are_refused() {
    both_ways::<User>("a:b", "VXNlcjphOmI=");
    for (text, kind) in [
        (&*STANDARD.encode("Users:1"), ErrorKind::WrongType),
        (&STANDARD.encode("User"), ErrorKind::Untyped),
        (&STANDARD.encode("User:"), ErrorKind::Empty),
        (&STANDARD.encode(b"User:\xff"), ErrorKind::NotUtf8),
        ("VXNlcjo+Pj4_Pz8=", ErrorKind::Alphabet),
        ("VXNlcjphYg=", ErrorKind::Padding),
        ("VXNlcjphYh==", ErrorKind::SpareBits),
        ("VXNlcjphOmI%3D", ErrorKind::PercentEncoded),
    ] {
        assert_eq!(refusal::<User>(text), kind, "{text}");
    }
    both_ways::<Numbered>(-1, &STANDARD.encode("User:-1"));
    assert_eq!(refusal::<Numbered>(&STANDARD.encode("User:007")), ErrorKind::NotCanonical);
}

#[test]
fn raw_integers_have_one_spelling() {
    let mut rng = fastrand::Rng::with_seed(4);
    for key in (0..2_000).map(|_| any_i64(&mut rng)).chain([0, i64::MIN, i64::MAX]) {
        both_ways::<Count>(key, &key.to_string());
    }
    both_ways::<Big>(u64::MAX, "18446744073709551615");
    for text in ["007", "+7", "-0", "-", "--7", "-+7", "7.0", "1e3", "٧"] {
        assert_eq!(refusal::<Count>(text), ErrorKind::NotCanonical, "{text}");
    }
    assert_eq!(refusal::<Count>("7 "), ErrorKind::Whitespace);
    assert_eq!(refusal::<Count>("9223372036854775808"), ErrorKind::OutOfRange);
    assert_eq!(refusal::<Big>("-1"), ErrorKind::OutOfRange);
    assert_eq!(refusal::<Big>(&"9".repeat(50)), ErrorKind::OutOfRange);
}

#[test]
fn uuids_have_one_spelling() {
    entity!(Graph: Uuid, name = "Token", format = "base64url");
    entity!(Relay: Uuid, name = "Token", format = "global");
    let key: Uuid = UUID.parse().unwrap();
    both_ways::<Token>(key, UUID);
    both_ways::<Graph>(key, &URL_SAFE_NO_PAD.encode(UUID));
    both_ways::<Relay>(key, &STANDARD.encode(format!("Token:{UUID}")));
    for text in [UUID.replace('-', ""), format!("{{{UUID}}}")] {
        assert_eq!(refusal::<Token>(&text), ErrorKind::NotCanonical);
    }
}

#[test]
fn the_longest_id_that_is_issued_is_read() {
    fn check<E: Entity<Key = String>>(longest_key: usize) {
        let longest = id::<E>("k".repeat(longest_key));
        assert_eq!(longest.encode().len(), 8192);
        assert_eq!(Id::parse(&longest.encode()), Ok(longest));
        for key in [String::new(), "k".repeat(longest_key + 1)] {
            assert_eq!(id::<E>(key).try_encode().unwrap_err().kind(), ErrorKind::InvalidKey);
        }
        assert_eq!(refusal::<E>(&"A".repeat(8193)), ErrorKind::TooLong);
    }
    check::<Code>(8192);
    check::<Foo>(6144);
    check::<User>(6144 - "User:".len());
    check::<UrlUser>(6144 - "User:".len());
}

#[test]
fn a_global_id_wraps_the_public_id_where_that_hides_the_key() {
    entity!(Shop: i32, name = "Scheme", namespace = "acme/scheme");
    let inside =
        |global_id: String| String::from_utf8(STANDARD.decode(global_id).unwrap()).unwrap();
    assert_eq!(inside(id::<Scheme>(42).global_id()), "Scheme:h1am9g");
    assert_eq!(inside(id::<Shop>(42).global_id()), "acme/scheme:h1am9g");
    assert_eq!(inside(id::<Foo>("a/b").global_id()), "Foo:a/b");
    assert_eq!(inside(id::<Count>(42).global_id()), "Count:42");

    let read =
        |plain| Id::<Scheme>::from_global_id(&STANDARD.encode(plain)).map_err(|error| error.kind());
    assert_eq!(read("Scheme:h1am9g"), Ok(id(42)));
    assert_eq!(read("Scheme:42"), Err(ErrorKind::RawNumber));
    assert_eq!(read("Address:h1am9g"), Err(ErrorKind::WrongType));
}

#[test]
fn a_uuid_is_read_in_any_case() {
    use base64::engine::general_purpose::URL_SAFE_NO_PAD;
    entity!(Raw: uuid::Uuid, name = "Row", format = "raw");
    entity!(Graph: uuid::Uuid, name = "Row", format = "base64url");
    let key = uuid::Uuid::from_u128(0xabcdef << 100);
    for text in [key.to_string().to_uppercase(), key.to_string().replace('c', "C")] {
        assert_eq!(Id::<Raw>::parse(&text).unwrap().encode(), key.to_string());
        assert_eq!(Id::parse(&URL_SAFE_NO_PAD.encode(&text)), Ok(id::<Graph>(key)));
        assert_eq!(
            Id::from_global_id(&URL_SAFE_NO_PAD.encode(format!("Row:{text}"))),
            Ok(id::<Raw>(key))
        );
    }
}

#[test]
fn a_raw_uuid_reads_just_where_the_uuid_crate_reads_its_hyphenated_text() {
    encoded_id_tests::marker!(Upload: "Uuid", name = "Upload", format = "raw");
    let rng = &mut fastrand::Rng::with_seed(5);
    for place in 0..36 {
        for other in (0..=127).map(char::from) {
            let mut text = uuid::Uuid::from_u128(rng.u128(..)).to_string();
            text.replace_range(place..=place, &other.to_string());
            let key = text.parse().ok().map(encoded_id::Id::<Upload>::into_db_id);
            assert_eq!(key, uuid::Uuid::try_parse(&text).ok(), "{text}");
        }
    }
}
