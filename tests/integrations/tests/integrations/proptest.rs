use std::collections::BTreeSet;

use encoded_id::{Entity, Id};
use encoded_id_tests::{SECRET, entity, marker, ring};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use uuid::Uuid;

/// The keys of 500 ids, each of which reads back. They are made with no keyring.
fn keys<E: Entity + 'static>() -> BTreeSet<E::Key> {
    let (mut runner, ring) = (TestRunner::deterministic(), ring(SECRET));
    let key = |_| {
        let id = any::<Id<E>>().new_tree(&mut runner).unwrap().current();
        assert_eq!(ring.parse(&ring.encode(&id).unwrap()), Ok(id.clone()));
        id.db_id()
    };
    (0..500).map(key).collect()
}

#[test]
fn ids_cover_the_keys_that_have_one() {
    entity!(Few: i64, name = "Row", max_key = 9);
    entity!(Sealed: i64, name = "Row", format = "sealed", prefix = "row");
    entity!(Code: String, name = "Row", format = "base64url");
    entity!(Token: Uuid, name = "Row", format = "raw");
    marker!(Line: "(i32, i16)", name = "Row", format = "sealed", prefix = "row");
    marker!(Listed: "(i32, u64)", name = "Row", format = "sqids");
    marker!(Note: "(Uuid, String)", name = "Row", format = "global");

    assert_eq!(keys::<Few>(), (0..=9).collect());
    let sealed = keys::<Sealed>();
    for range in [i64::MIN..0, 0..1_000, 1 << 32..i64::MAX] {
        assert!(sealed.range(range).count() > 50);
    }
    let lines = keys::<Line>();
    assert!(lines.len() > 450 && lines.iter().any(|(order, _)| *order < 0));
    assert!(keys::<Listed>().len() > 450 && keys::<Note>().len() == 500);
    assert!(keys::<Code>().len() > 400 && keys::<Token>().len() == 500);
}
