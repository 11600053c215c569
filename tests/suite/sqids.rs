use encoded_id::{ErrorKind, Id};
use encoded_id_tests::{entity, entry, id, is_pair, options, rows};

entity!(Post: i32, name = "Post", format = "sqids");
entity!(Prefixed: u64, name = "Post", format = "sqids", prefix = "Blog_post", min_length = 6);

#[test]
fn vectors() {
    for [min_length, alphabet, key, text] in rows(include_str!("../vectors/sqids.tsv")) {
        let options = options(&[("min_length", min_length), ("alphabet", alphabet)]);
        is_pair(
            entry(&format!(r#"name = "A", key = "u64", format = "sqids"{options}"#)),
            key,
            text,
        );
    }
    // The second would spell a word on the blocklist.
    assert_eq!([42, 4_572_721].map(|key| id::<Post>(key).encode()), ["Jg", "JExTR"]);
    let last = id::<Prefixed>(u64::MAX);
    assert!(last.encode().starts_with("Blog_post_") && Id::parse(&last.encode()) == Ok(last));
}

#[test]
fn only_what_encoding_gives_is_read() {
    for (text, cause) in [
        ("aho1e", "no key has this spelling"),
        ("qzzgcY10vyeuI3f", "its length of 15"),
        ("JgaEBg", "no key has this spelling"),
        ("86Rf07", "more numbers"),
        ("Jg!", "character '!' at position 2"),
        ("J", "its length of 1"),
        (&id::<Prefixed>(1u64 << 40).encode()[10..], "out of range"),
    ] {
        let error = Id::<Post>::parse(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
    let kinds = ["JgaEBg", "Blog_JgaEBg", "Blog_post_Jg"]
        .map(|text| Id::<Prefixed>::parse(text).unwrap_err().kind());
    assert_eq!(kinds, [ErrorKind::Untyped, ErrorKind::WrongType, ErrorKind::Length]);
    assert_eq!(id::<Post>(-1).try_encode().unwrap_err().kind(), ErrorKind::InvalidKey);
}
