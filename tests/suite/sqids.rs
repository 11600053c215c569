use std::collections::BTreeSet;

use encoded_id::catalog::{Entry, Key};
use encoded_id::{ErrorKind, Id};
use encoded_id_tests::{entity, entry, id, is_pair, options, rows};
use fastrand::Rng;
use sha2::{Digest, Sha256};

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

fn words() -> Vec<String> {
    let mut words: Vec<_> = sqids::default_blocklist().into_iter().collect();
    words.sort();
    words
}

/// Issued ids depend on the list, so the `sqids` crate may be updated only while this holds.
#[test]
fn the_blocklist_is_frozen() {
    let hash = Sha256::digest(words().join("\n"));
    assert_eq!(
        hash.iter().map(|byte| format!("{byte:02x}")).collect::<String>(),
        "4cb2419468e7d0c72b42c0a20bf89fc4a9d9d74072ca22f91e05092b93568dfc"
    );
}

/// Our format and the crate's, with the same options.
fn both(alphabet: &[char], min_length: u8) -> (Entry, sqids::Sqids) {
    let (length, text) = (min_length.to_string(), String::from_iter(alphabet));
    let options = options(&[("min_length", &length), ("alphabet", &text)]);
    let theirs = sqids::Sqids::builder().alphabet(alphabet.into()).min_length(min_length).build();
    (entry(&format!(r#"name = "A", key = "u64", format = "sqids"{options}"#)), theirs.unwrap())
}

/// Checks that both give `number` one id, and that we read `text` only if the crate would write it.
#[track_caller]
fn agree((ours, theirs): &(Entry, sqids::Sqids), number: u64, text: &str) -> bool {
    let key = |number: u64| Key::Integer(number.into());
    assert_eq!(ours.encode(&key(number)).ok().map(String::from), theirs.encode(&[number]).ok());
    let numbers = theirs.decode(text);
    let is_issued = numbers.len() == 1 && theirs.encode(&numbers).is_ok_and(|own| own == text);
    assert_eq!(ours.decode(text).ok(), is_issued.then(|| (key(numbers[0]), None)), "{text}");
    is_issued
}

#[test]
fn ids_are_those_of_the_sqids_crate() {
    let (mut rng, mut misread) = (Rng::with_seed(20), 0);
    for _ in 0..50 {
        let mut alphabet: Vec<_> = ('!'..='~').collect();
        rng.shuffle(&mut alphabet);
        alphabet.truncate(3 + (rng.usize(..92) >> rng.u32(..4)));
        let both = both(&alphabet, rng.u8(..) >> rng.u32(..8) >> rng.u32(..4));
        for _ in 0..50 {
            let number = rng.u64(..) >> rng.u32(..64);
            let mut text = both.1.encode(&[number]).unwrap();
            assert!(agree(&both, number, &text));
            let at = rng.usize(..text.len());
            text.replace_range(at..=at, &rng.choice(&alphabet).unwrap().to_string());
            misread += usize::from(agree(&both, number, &text));
        }
    }
    assert!((100..2_000).contains(&misread), "{misread}");
}

#[test]
fn a_word_is_blocked_where_the_sqids_crate_blocks_it() {
    let (mut rng, mut blocked, mut allowed) = (Rng::with_seed(20), 0, 0);
    for word in words().into_iter().step_by(3) {
        let word: String =
            word.chars().map(|c| if rng.bool() { c.to_ascii_uppercase() } else { c }).collect();
        let alphabet: BTreeSet<_> = word.chars().chain("-_".chars()).collect();
        let alphabet = Vec::from_iter(alphabet);
        let both = both(&alphabet, 0);
        let unblocked = sqids::Sqids::builder().alphabet(alphabet.clone()).blocklist([].into());
        let unblocked = unblocked.build().unwrap();
        let sides = || alphabet.iter().map(char::to_string).chain([String::new()]);
        for text in
            sides().flat_map(|a| sides().map(move |b| (a.clone(), b))).map(|(a, b)| a + &word + &b)
        {
            if let [number] = unblocked.decode(&text)[..]
                && unblocked.encode(&[number]).unwrap() == text
            {
                *if agree(&both, number, &text) { &mut allowed } else { &mut blocked } += 1;
            }
        }
    }
    assert!(blocked > 100 && allowed > 100, "{blocked} blocked, {allowed} allowed");
}

#[test]
fn any_blocklist_reads_the_first_four_spellings_as_older() {
    entity!(Lenient: u64, name = "Post", format = "sqids", min_length = 5, any_blocklist);
    entity!(Strict: u64, name = "Post", format = "sqids", min_length = 5);
    for key in [0, 42, 4_572_721, u64::MAX] {
        let mut spellings = Vec::new();
        for index in 0..5 {
            let theirs = sqids::Sqids::builder()
                .min_length(5)
                .blocklist(spellings.iter().cloned().collect());
            let text = theirs.build().unwrap().encode(&[key]).unwrap();
            let is_own = id::<Strict>(key).encode() == text;
            let read = Id::<Lenient>::parse_tracked(&text).ok();
            let read = read.map(|read| (read.id().db_id(), read.legacy().is_none()));
            assert_eq!(read, (index < 4).then_some((key, is_own)), "{text}");
            assert_eq!(Id::<Strict>::parse(&text).is_ok(), is_own);
            spellings.push(text);
        }
    }
}
