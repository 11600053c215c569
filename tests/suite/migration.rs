use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use encoded_id::migration::FormatKind;
use encoded_id::{Entity, ErrorKind, Id};
use encoded_id_tests::{SECRET, entity, ring};
use uuid::Uuid;

use crate::{both_ways, id, refusal};

entity!(Product: String, name = "CatalogProduct", format = "raw", accept(format = "global", namespace = "reaction/catalogProduct"));
entity!(Development: i32, name = "Development", max_key = 16_777_215, accept(name = "Scheme"));

const KEY: &str = "S44MizvckTaCQa4GR";
const OPAQUE: &str = "cmVhY3Rpb24vY2F0YWxvZ1Byb2R1Y3Q6UzQ0TWl6dmNrVGFDUWE0R1I=";

#[track_caller]
fn tracked<E: Entity>(text: &str) -> (E::Key, Option<(&'static str, FormatKind)>) {
    let tracked = Id::<E>::parse_tracked(text).unwrap();
    (tracked.id().db_id(), tracked.legacy().map(|legacy| (legacy.name(), legacy.format())))
}

#[test]
fn a_rename_reads_both_names() {
    entity!(Scheme: i32, name = "Scheme");
    assert_eq!(tracked::<Development>("h1am9g"), (42, Some(("Scheme", FormatKind::Xor))));
    assert_eq!(tracked::<Development>(&id::<Development>(42).encode()), (42, None));
    assert_eq!(refusal::<Development>("II_vVw"), ErrorKind::OutOfRange);
    assert_eq!(Id::<Development>::from_global_id(&id::<Scheme>(42).global_id()), Ok(id(42)));
}

#[test]
fn old_integer_urls_read_as_those_keys() {
    entity!(Scheme: i32, name = "Scheme", accept(format = "raw"));
    for key in [42, 123_456, 12_345_678, -1_000_000_000] {
        assert_eq!(tracked::<Scheme>(&key.to_string()), (key, Some(("Scheme", FormatKind::Raw))));
    }
    both_ways::<Scheme>(42, "h1am9g");
    assert_eq!(refusal::<Scheme>("h1am9"), ErrorKind::Length);
    assert_eq!(refusal::<Scheme>("4294967338"), ErrorKind::OutOfRange);
}

#[test]
fn xor_moves_to_sealed() {
    entity!(Scheme: i32, name = "Scheme", format = "sealed", prefix = "sch", accept(format = "xor"));
    let ring = ring(SECRET);
    let old = ring.parse_tracked::<Scheme>("h1am9g").unwrap();
    assert_eq!(old.legacy().unwrap().format(), FormatKind::Xor);
    assert_eq!(ring.encode(&old.id()).unwrap(), "sch_HUe5s6mbIUF");
    assert_eq!(ring.parse::<Scheme>("sch_HUe5s6mbIUG").unwrap_err().kind(), ErrorKind::Unauthentic);
}

#[test]
fn an_older_form_can_end_at_a_key() {
    entity!(Old: i32, name = "Scheme");
    entity!(Scheme: i32, name = "Scheme", format = "sealed", prefix = "sch", accept(format = "xor", max_key = 42), accept(format = "raw", max_key = 7));
    let reads = |key: i32| {
        let old = id::<Old>(key);
        [
            Id::parse(&old.encode()),
            Id::from_global_id(&old.global_id()),
            Id::parse(&key.to_string()),
        ]
        .map(|read| read == Ok(id::<Scheme>(key)))
    };
    assert_eq!(
        [7, 42, 43, -1].map(reads),
        [[true; 3], [true, true, false], [false; 3], [false; 3]]
    );
    assert!(
        serde_json::from_str::<Id<Scheme>>("7").is_ok()
            && serde_json::from_str::<Id<Scheme>>("8").is_err()
    );
    assert!(ring(SECRET).encode(&id::<Scheme>(43)).is_ok());
}

#[test]
fn opaque_and_raw_are_one_id() {
    assert_eq!(
        tracked::<Product>(OPAQUE),
        (KEY.into(), Some(("CatalogProduct", FormatKind::Global)))
    );
    assert_eq!(tracked::<Product>(KEY), (KEY.into(), None));
    assert_eq!(Id::from_global_id(OPAQUE), Ok(id::<Product>(KEY)));
    assert_eq!(refusal::<Product>(&STANDARD.encode("reaction/cart:abc")), ErrorKind::WrongType);
    assert_eq!(refusal::<Product>(&STANDARD.encode("reaction/catalogProduct:")), ErrorKind::Empty);
    both_ways::<Product>(STANDARD.encode("User:1"), &STANDARD.encode("User:1"));
}

#[test]
fn a_raw_key_that_would_read_as_opaque_is_not_issued() {
    for key in [OPAQUE, &STANDARD.encode("reaction/cart:abc")] {
        assert_eq!(id::<Product>(key).try_encode().unwrap_err().kind(), ErrorKind::InvalidKey);
    }
}

#[test]
fn no_random_key_is_taken_for_opaque() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..20_000 {
        let meteor: String = (0..17).map(|_| rng.alphanumeric()).collect();
        for key in [
            meteor,
            Uuid::from_u128(rng.u128(..)).to_string(),
            format!("{:024x}", rng.u128(..) >> 32),
        ] {
            assert_eq!(tracked::<Product>(&key), (key, None));
        }
    }
}

#[test]
fn a_key_past_an_older_forms_limit_is_told_the_current_form() {
    entity!(Post: i64, name = "Post", format = "sealed", prefix = "post", accept(format = "raw", max_key = 100));
    let error = Id::<Post>::parse("101").unwrap_err();
    assert_eq!(error.kind(), encoded_id::ErrorKind::OutOfRange);
    assert!(error.to_string().contains("expected `post_` and"), "{error}");
}
