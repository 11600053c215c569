//! `Encoded` stands in for a `str`, however it holds its text.

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashSet};

use encoded_id_tests::{entity, id};

#[test]
fn it_is_sorted_and_found_as_its_text() {
    entity!(Short: i32, name = "Scheme");
    entity!(Long: i32, name = "Scheme", format = "sqids", min_length = 50);
    entity!(OnHeap: i32, name = "Scheme", format = "global");
    let each =
        |key| [id::<Short>(key).encode(), id::<Long>(key).encode(), id::<OnHeap>(key).encode()];
    let ids: Vec<_> = (0..100).flat_map(each).collect();
    let texts: BTreeSet<_> = ids.iter().map(|id| id.to_string()).collect();

    let sorted: BTreeSet<_> = ids.iter().cloned().collect();
    let hashed: HashSet<_> = ids.into_iter().collect();
    assert!(sorted.iter().eq(&texts));
    assert!(
        texts.iter().all(|text| sorted.contains(text.as_str()) && hashed.contains(text.as_str()))
    );
    assert!(!sorted.contains("h1am9") && !hashed.contains("h1am9"));

    let id = id::<Short>(42).encode();
    assert!(id > "h1am9" && id <= "h1am9g" && id < "i");
}

#[test]
fn cmp_takes_any_text() {
    entity!(Scheme: i32, name = "Scheme");
    let id = id::<Scheme>(42).encode();
    assert_eq!(id.cmp("h1am9"), Ordering::Greater);
    assert_eq!(id.cmp(&String::from("i")), Ordering::Less);
    assert_eq!(id.cmp(&id.clone()), Ordering::Equal);
}
