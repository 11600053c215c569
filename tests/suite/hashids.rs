use encoded_id::{ErrorKind, Id};
use encoded_id_tests::{entity, entry, id, is_pair, options, rows};

entity!(Plain: i32, name = "User", format = "hashids", salt = "users");
entity!(Wide: u64, name = "User", format = "hashids", salt = "users");
entity!(Rails: i64, name = "User", format = "hashids", salt = "users", lead = 42, min_length = 6);
entity!(OtherLead: i64, name = "User", format = "hashids", salt = "users", lead = 43, min_length = 6);
entity!(Prefixed: i64, name = "User", format = "hashids", salt = "users", lead = 123, min_length = 24, prefix = "user");

#[test]
fn vectors() {
    for [salt, min_length, alphabet, lead, key, text] in
        rows(include_str!("../vectors/hashids.tsv"))
    {
        let options = options(&[
            ("salt", salt),
            ("min_length", min_length),
            ("alphabet", alphabet),
            ("lead", lead),
        ]);
        is_pair(
            entry(&format!(r#"name = "A", key = "u64", format = "hashids"{options}"#)),
            key,
            text,
        );
    }
    is_pair(entry(r#"name = "Scheme", format = "hashids""#), "42", "9x");
    assert_eq!(id::<Rails>(1).encode(), "b9YtZb");
    assert_eq!(id::<Prefixed>(1).encode(), "user_zWNY2gOL1xwrYuRqXQnjJZyP");
}

#[test]
fn a_fault_is_named() {
    #[track_caller]
    fn refuses<E: encoded_id::Entity>(text: &str, cause: &str) {
        let error = Id::<E>::parse(text).unwrap_err();
        let shown = format!("{error} {error:?}");
        assert!(shown.contains(cause) && !shown.contains("users"), "{shown}");
    }
    refuses::<Rails>("b9YtZbb", "no key has this spelling");
    refuses::<Rails>("b9YtZb!", "character '!' at position 6");
    refuses::<Rails>(&id::<OtherLead>(1).encode(), "the `lead`");
    refuses::<Plain>(&id::<Rails>(1_000).encode(), "more numbers");
    refuses::<Plain>(&id::<Wide>(1u64 << 31).encode(), "out of range");
    refuses::<Wide>(&format!("{}b", id::<Wide>(u64::MAX)), "its length of 14");
    refuses::<Prefixed>("post_zWNY2gOL1xwrYuRqXQnjJZyP", "its prefix");
    refuses::<Prefixed>("zWNY2gOL1xwrYuRqXQnjJZyP", "no prefix");
    assert_eq!(id::<Plain>(-1).try_encode().unwrap_err().kind(), ErrorKind::InvalidKey);
}

#[test]
fn whatever_is_read_is_what_encoding_gives() {
    let (mut rng, mut read) = (fastrand::Rng::with_seed(13), 0);
    for _ in 0..20_000 {
        let text: String = (0..rng.usize(1..15)).map(|_| rng.alphanumeric()).collect();
        if let Ok(id) = Id::<Wide>::parse(&text) {
            assert_eq!(id.encode(), text);
            read += 1;
        }
    }
    assert!(read > 20, "{read}");
}

#[test]
fn a_variable_ends_the_salt_and_must_be_set() {
    // Cargo sets this one.
    entity!(Split: i64, name = "User", format = "hashids", salt = "the ", salt_env = "CARGO_PKG_NAME");
    entity!(Whole: i64, name = "User", format = "hashids", salt = "the encoded-id-tests");
    entity!(Unset: i64, name = "User", format = "hashids", salt = "users", salt_env = "NO_SUCH_SALT");
    entity!(Empty: i64, name = "User", format = "hashids", salt_env = "CARGO_PKG_HOMEPAGE");
    assert_eq!(id::<Split>(12_345).encode(), id::<Whole>(12_345).encode());

    for error in [id::<Unset>(1).try_encode().unwrap_err(), Id::<Unset>::parse("jR").unwrap_err()] {
        assert!(error.is_server_fault());
        assert_eq!(error.to_string(), "no User id: its salt is missing; set NO_SUCH_SALT");
    }
    assert_eq!(id::<Empty>(1).try_encode().unwrap_err().kind(), ErrorKind::NoSalt);
}
