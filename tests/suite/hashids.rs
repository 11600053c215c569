use encoded_id::catalog::Key;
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

#[test]
fn a_separator_follows_the_prefix() {
    entity!(Joined: i32, name = "User", format = "hashids", salt = "users", min_length = 7, prefix = "user_g", separator = "");
    entity!(Dashed: i32, name = "User", format = "hashids", salt = "users", min_length = 7, prefix = "2-fa", separator = "-", accept(separator = "_"));
    assert_eq!(
        [id::<Joined>(2).encode(), id::<Dashed>(2).encode()],
        ["user_gGDbvXq2", "2-fa-GDbvXq2"]
    );
    assert!(Id::<Dashed>::parse_tracked("2-fa_GDbvXq2").unwrap().legacy().is_some());
    let kinds = ["GDbvXq2", "order-GDbvXq2", "2-fa-GDb!Xq2"]
        .map(|text| Id::<Dashed>::parse(text).unwrap_err().kind());
    assert_eq!(kinds, [ErrorKind::Untyped, ErrorKind::WrongType, ErrorKind::Character]);
}

#[test]
fn a_lead_lets_plain_integers_be_read_too() {
    entity!(Both: i64, name = "User", format = "hashids", salt = "users", lead = 42, min_length = 6, accept(format = "raw"));
    assert_eq!(["b9YtZb", "1"].map(Id::parse), [Ok(id::<Both>(1)), Ok(id::<Both>(1))]);
}

#[test]
fn a_salt_counts_only_as_far_as_the_warning_says() {
    for (alphabet, seps) in [(None, None), (Some("0123456789abcdef"), None), (None, Some("aeiou"))]
    {
        let more = options(&[("alphabet", alphabet.unwrap_or("")), ("seps", seps.unwrap_or(""))]);
        let ids = |len: usize, end: char| {
            let salt = format!("{}{end}", "s".repeat(len));
            let entry = entry(&format!(
                r#"name = "A", format = "hashids", salt = "{salt}", min_length = 12{more}"#
            ));
            (0..50).map(|key| entry.encode(&Key::Integer(key)).unwrap()).collect::<Vec<_>>()
        };
        let used = encoded_id_core::format::hashids::used_salt_len(alphabet, seps, true);
        assert!(ids(used, 'a') == ids(used, 'z'));
        assert!(('a'..='z').any(|end| ids(used - 1, end) != ids(used - 1, 'a')));
    }
}
