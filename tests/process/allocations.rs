use std::hint::black_box;

use encoded_id::{Entity, Id};
use encoded_id_tests::{SECRET, entity, ring};
use uuid::Uuid;

entity!(Xor: i64, name = "Scheme");
entity!(Sealed: i64, name = "Scheme", format = "sealed", prefix = "sch", accept(format = "xor"));
entity!(Graph: String, name = "Foo", format = "base64url");
entity!(Global: String, name = "User", format = "global");
entity!(GlobalNumber: i64, name = "User", format = "global", url_safe);

fn count<T>(operation: impl FnOnce() -> T) -> u64 {
    allocation_counter::measure(|| drop(black_box(operation()))).count_total
}

/// The allocations of encoding, and of parsing.
fn each_way<E: Entity>(key: E::Key) -> [u64; 2] {
    let id = Id::<E>::from_db_id(key);
    let text = id.encode();
    [count(|| id.encode()), count(|| Id::<E>::parse(&text).unwrap())]
}

#[test]
fn xor_sealed_and_typeid_make_none() {
    ring(SECRET).install().unwrap();
    for key in [42, i64::MAX] {
        assert_eq!(each_way::<Xor>(key), [0, 0]);
        assert_eq!(each_way::<Sealed>(key), [0, 0]);
    }
    entity!(Spoken: Uuid, name = "User", format = "sealed", prefix = "abcdefghijklmnop", caseless);
    entity!(Typed: Uuid, name = "User", format = "typeid", prefix = "a_prefix_with_sixty_three_letters_and_underscores_is_the_utmost");
    assert_eq!([each_way::<Spoken>(Uuid::max()), each_way::<Typed>(Uuid::max())], [[0, 0]; 2]);
    #[derive(Entity)]
    #[entity(name = "Line", format = "sealed", prefix = "line")]
    struct LineId(i64, i64);
    #[derive(Entity)]
    #[entity(name = "Seat", format = "sealed", prefix = "seat")]
    struct SeatId(Uuid, Uuid, i64);
    assert_eq!([each_way::<LineId>((3, 17)), each_way::<LineId>((3, i64::MAX))], [[0, 0]; 2]);
    assert_eq!(each_way::<SeatId>((Uuid::max(), Uuid::nil(), 1)), [0, 0]);
    let order: encoded_id::catalog::Entry =
        r#"name = "Order", key = "ObjectId", format = "sealed", prefix = "ord""#.parse().unwrap();
    let key = encoded_id::catalog::Key::ObjectId([7; 12]);
    assert_eq!(count(|| order.decode(&order.encode(&key).unwrap()).unwrap()), 0);
    assert_eq!(count(|| Id::<Xor>::parse("h1am9h").unwrap_err()), 0);
    assert_eq!(count(|| Id::<Sealed>::parse("h1am9g").unwrap()), 0);
}

#[test]
fn hashids_and_sqids_make_none_once_their_tables_are_built() {
    entity!(Rails: i64, name = "User", format = "hashids", salt = "users", lead = 123, min_length = 90, prefix = "user");
    entity!(Squid: i64, name = "User", format = "sqids", min_length = 8, prefix = "user");
    for key in [42, i64::MAX] {
        assert_eq!([each_way::<Rails>(key), each_way::<Squid>(key)], [[0, 0]; 2]);
    }
}

#[test]
fn base64url_and_global_make_one() {
    for key in ["k".to_owned(), "???".repeat(1_000)] {
        assert_eq!(each_way::<Graph>(key.clone()), [1, 1]);
        assert_eq!(each_way::<Global>(key), [1, 1]);
    }
    assert_eq!(each_way::<GlobalNumber>(i64::MIN), [1, 1]);
}

#[test]
fn a_string_key_is_borrowed_and_taken_with_none() {
    #[derive(Entity)]
    #[entity(name = "Foo", format = "base64url")]
    struct GraphId(String);

    let id = || Id::<Graph>::from_db_id("key".to_owned());
    let (borrowed, taken, wrapped) = (id(), id(), Id::<GraphId>::from_db_id("key".to_owned()));
    assert_eq!(count(|| assert_eq!(borrowed.as_db_id(), "key")), 0);
    assert_eq!(count(|| assert_eq!(taken.into_db_id(), "key")), 0);
    assert_eq!(count(|| assert_eq!(GraphId::from(wrapped).0, "key")), 0);
}

#[test]
fn oversized_text_is_refused_before_any() {
    let huge = "A".repeat(1 << 20);
    assert_eq!(
        count(|| (Id::<Graph>::parse(&huge).unwrap_err(), Id::<Global>::parse(&huge).unwrap_err())),
        0
    );
}
