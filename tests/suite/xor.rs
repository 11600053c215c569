use std::collections::HashSet;
use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::{URL_SAFE, URL_SAFE_NO_PAD};
use encoded_id::{Entity, ErrorKind, Id};
use encoded_id_tests::{XOR, XOR_WIDE, entity, rows};

use crate::{any_i64, both_ways, id, refusal};

entity!(Scheme: i32, name = "Scheme");
entity!(Scheme16: i16, name = "Scheme");
entity!(Scheme64: i64, name = "Scheme");
entity!(SchemeU32: u32, name = "Scheme");
entity!(SchemeU64: u64, name = "Scheme");
entity!(Address: i32, name = "Address");
entity!(Bounded: i64, name = "Address", max_key = 16_777_215);

/// The first 8 bytes of SHA-256 of "Scheme", little-endian.
const MASK: u64 = 0xd9f5_7ab9_8756_a6dc;

/// Checks a key under entities of that name: `i64`, padded, and `i32` if it fits. Gives the zero-point.
fn check_vector(name: &str, key: &str, padded: &str) -> u32 {
    let (key, bare) = (key.parse::<i64>().unwrap(), padded.trim_end_matches('='));
    macro_rules! names {
        ($($name:literal),*) => {
            match name {
                $($name => {
                    entity!(Narrow: i32, name = $name);
                    entity!(Wide: i64, name = $name);
                    entity!(Padded: i64, name = $name, padded);
                    both_ways::<Wide>(key, bare);
                    both_ways::<Padded>(key, padded);
                    assert_eq!(Id::<Wide>::parse(padded), Ok(Wide { id: key }.id()));
                    assert_eq!(Id::<Padded>::parse(bare), Ok(id(key)));
                    match i32::try_from(key) {
                        Ok(key) => both_ways::<Narrow>(key, bare),
                        Err(_) => assert_eq!(refusal::<Narrow>(bare), ErrorKind::OutOfRange),
                    }
                    Narrow::ZERO_POINT
                })*
                other => panic!("no entity for {other}"),
            }
        };
    }
    names!("Address", "BuildingType", "Comment", "Company", "Development", "Scheme", "Société")
}

#[test]
fn formations_vectors() {
    for [name, key, zero_point, padded] in rows(XOR) {
        assert_eq!(format!("{:08x}", check_vector(name, key, padded)), zero_point);
    }
}

#[test]
fn wide_vectors() {
    for [name, key, padded] in rows(XOR_WIDE) {
        check_vector(name, key, padded);
    }
}

#[test]
fn encodes_as_the_base64_crate_does() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let key = any_i64(&mut rng);
        let bytes = (key as u64 ^ MASK).to_be_bytes();
        let bytes = if i32::try_from(key).is_ok() { &bytes[4..] } else { &bytes };
        both_ways::<Scheme64>(key, &URL_SAFE_NO_PAD.encode(bytes));
    }
}

#[test]
fn reads_exactly_what_the_base64_crate_does() {
    let mut rng = fastrand::Rng::with_seed(2);
    let alphabet: Vec<_> = "AQgwEI048h-_zZ9AQgw==+/ é".chars().collect();
    let mut accepted = 0;
    for _ in 0..100_000 {
        let mut text: String = (0..rng.choice([5, 6, 6, 7, 8, 10, 11, 11, 12]).unwrap())
            .map(|_| alphabet[rng.usize(..alphabet.len())])
            .collect();
        text += ["", "", "=", "=="][rng.usize(..4)];
        let bytes =
            URL_SAFE.decode(&text).or_else(|_| URL_SAFE_NO_PAD.decode(&text)).unwrap_or_default();
        let narrow = <[u8; 4]>::try_from(&*bytes)
            .map(|bytes| i64::from(i32::from_be_bytes(bytes) ^ MASK as i32));
        let wide =
            <[u8; 8]>::try_from(&*bytes).map(|bytes| i64::from_be_bytes(bytes) ^ MASK as i64);
        let expected = narrow.ok().or(wide.ok().filter(|&key| i32::try_from(key).is_err()));
        assert_eq!(Id::<Scheme64>::parse(&text).ok().map(|id| id.db_id()), expected, "{text}");
        accepted += usize::from(expected.is_some());
    }
    assert!(accepted > 1_000);
}

#[test]
#[ignore = "slow unless built with --release"]
fn every_narrow_key_round_trips() {
    for key in i32::MIN..=i32::MAX {
        let text = id::<Scheme>(key).encode();
        assert_eq!(Id::<Scheme>::parse(std::hint::black_box(&text)).map(|id| id.db_id()), Ok(key));
    }
}

#[test]
fn the_form_follows_the_value_and_not_the_type() {
    both_ways::<Scheme16>(42i16, "h1am9g");
    both_ways::<SchemeU32>(42u32, "h1am9g");
    both_ways::<SchemeU64>(42u64, "h1am9g");
    both_ways::<SchemeU32>(u32::MAX, "2fV6uXipWSM");
    both_ways::<SchemeU64>(u64::MAX, &URL_SAFE_NO_PAD.encode((!MASK).to_be_bytes()));
}

#[test]
fn a_key_is_never_cut_to_fit() {
    let text = |key: i64| id::<Scheme64>(key).to_string();
    assert_eq!(refusal::<Scheme16>(&text(32_768)), ErrorKind::OutOfRange);
    assert_eq!(refusal::<Scheme>(&text((1 << 32) + 42)), ErrorKind::OutOfRange);
    assert_eq!(refusal::<SchemeU32>(&text(1 << 32)), ErrorKind::OutOfRange);
    assert_eq!(refusal::<SchemeU32>(&text(-1)), ErrorKind::OutOfRange);
    assert_eq!(refusal::<SchemeU64>(&text(-1)), ErrorKind::OutOfRange);
}

#[test]
fn each_refusal_has_its_own_cause() {
    let (huge, wide_42) = ("A".repeat(1 << 20), URL_SAFE_NO_PAD.encode((42 ^ MASK).to_be_bytes()));
    let cases = [
        ("", ErrorKind::Empty, "empty"),
        ("42", ErrorKind::RawNumber, "raw number"),
        ("h1am9", ErrorKind::Length, "length of 5"),
        ("h1am9h", ErrorKind::SpareBits, "spare bits"),
        ("h1am9g=", ErrorKind::Padding, "padding"),
        ("h1am9g ", ErrorKind::Whitespace, "space at position 6"),
        ("h1am9g%3D%3D", ErrorKind::PercentEncoded, "percent-encoded at position 6"),
        ("II/vVw", ErrorKind::Alphabet, "'/' at position 2"),
        ("é", ErrorKind::Character, "'é' at position 0"),
        (&huge, ErrorKind::TooLong, "8192 bytes"),
        (&wide_42, ErrorKind::NotCanonical, "wide spelling"),
    ];
    for (text, kind, cause) in cases {
        let error = Id::<Scheme>::parse(text).unwrap_err();
        assert_eq!((error.kind(), refusal::<Scheme64>(text)), (kind, kind));
        let message = error.to_string();
        assert!(message.starts_with("invalid Scheme id: ") && message.contains(cause), "{message}");
        assert!(message.ends_with("expected 6 characters of base64url"), "{message}");
        assert!(!format!("{message}{error:?}").contains("42"));
    }
}

#[test]
fn max_key_turns_another_types_id_into_an_error() {
    assert_eq!(Id::<Address>::parse("h1am9g").unwrap().db_id(), -1_478_932_064);
    assert_eq!(refusal::<Bounded>("h1am9g"), ErrorKind::OutOfRange);
    both_ways::<Bounded>(16_777_215, &id::<Address>(16_777_215).encode());
    for key in [-1, 16_777_216] {
        assert_eq!(refusal::<Bounded>(&id::<Address>(key).encode()), ErrorKind::OutOfRange);
        let id = id::<Bounded>(key);
        assert_eq!(id.try_encode().unwrap_err().kind(), ErrorKind::InvalidKey);
        assert_eq!(id.to_string(), "<no Address id: the key is negative or past `max_key`>");
        assert_eq!(format!("{id:?}"), format!("Address({id})"));
        assert!(serde_json::to_string(&id).is_err());
    }
}

#[test]
#[should_panic(expected = "past `max_key`")]
fn encode_panics_where_try_encode_fails() {
    let _ = id::<Bounded>(-1).encode();
}

#[test]
fn an_id_is_its_key_whatever_the_entity_is() {
    #[derive(Entity)]
    #[entity(pk = "id", name = "Scheme", key = "i64")]
    struct Local {
        id: Id<Self>,
        _neither_send_nor_sync: Rc<f64>,
    }
    fn plain<T: Copy + Ord + std::hash::Hash + Send + Sync + Unpin>(value: T) -> T {
        value
    }
    const ID: Id<Local> = Id::from_db_id(42);

    assert_eq!(size_of::<Id<Local>>(), size_of::<i64>());
    assert!(plain(ID) < id(43));
    assert_eq!(HashSet::from([ID, id(42), id(1)]).len(), 2);
    assert_eq!(format!("{ID:>8}|{ID:?}"), "  h1am9g|Scheme(h1am9g)");
}

#[test]
fn a_message_fits_the_entity_and_the_character() {
    entity!(Narrow: i32, name = "Scheme");
    entity!(Broad: i64, name = "Scheme");
    let narrow = |text| Id::<Narrow>::parse(text).unwrap_err().to_string();
    assert!(narrow("h1am9").ends_with("expected 6 characters of base64url"));
    assert!(Id::<Broad>::parse("h1am9").unwrap_err().to_string().contains("6 or 11 characters"));
    for (text, what) in [("h1am9g\n", "line break"), ("h1am9g\t", "tab"), ("h1am9g ", "space")] {
        assert!(narrow(text).contains(&format!("a stray {what} at position 6")));
    }
}
