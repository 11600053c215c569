//! Every type of id, through formats other than JSON.

use std::fmt::Debug;

use encoded_id::{As, Entity, Id, Plaintext, Ref};
use encoded_id_tests::model::{Address, Foo, address};
use encoded_id_tests::{SECRET, ring};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::id;

macro_rules! markers {
    ($($name:ident: $($option:meta),*;)*) => {$(
        #[derive(Entity, Serialize)]
        #[entity(name = "Row", $($option),*)]
        enum $name {}
    )*};
}

markers! {
    Xor: key = "i64";
    Sealed: format = "sealed", prefix = "row";
    Count: format = "raw";
    Code: format = "raw", key = "String";
    Token: format = "global", key = "Uuid";
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct Row<T> {
    value: T,
}

fn from_csv<T: DeserializeOwned>(text: &[u8]) -> Result<T, csv::Error> {
    csv::Reader::from_reader(text).deserialize().next().unwrap()
}

#[track_caller]
fn through_nested<T: Serialize + DeserializeOwned + Debug + PartialEq>(row: &T) {
    assert_eq!(&toml::from_str::<T>(&toml::to_string(row).unwrap()).unwrap(), row);
    assert_eq!(&postcard::from_bytes::<T>(&postcard::to_allocvec(row).unwrap()).unwrap(), row);
    for bytes in [rmp_serde::to_vec(row), rmp_serde::to_vec_named(row)] {
        assert_eq!(&rmp_serde::from_slice::<T>(&bytes.unwrap()).unwrap(), row);
    }
}

#[track_caller]
fn through_all<T: Serialize + DeserializeOwned + Debug + PartialEq>(row: &T) {
    through_nested(row);
    let mut csv = csv::Writer::from_writer(Vec::new());
    csv.serialize(row).unwrap();
    assert_eq!(&from_csv::<T>(&csv.into_inner().unwrap()).unwrap(), row);
    assert_eq!(
        &serde_urlencoded::from_str::<T>(&serde_urlencoded::to_string(row).unwrap()).unwrap(),
        row
    );
}

macro_rules! check {
    ($entity:ident: $path:literal, $key:expr) => {{
        #[derive(Serialize, Deserialize, Debug, PartialEq)]
        struct Flat {
            id: Id<$entity>,
            #[serde(with = $path)]
            key: <$entity as Entity>::Key,
            #[serde(with = $path)]
            reference: Ref<$entity>,
            #[serde(with = $path)]
            optional: Option<Ref<$entity>>,
        }
        let id = id::<$entity>($key);
        let reference: Ref<$entity> = id.to_string().parse().unwrap();
        through_nested(&Row { value: reference.clone() });
        let cell = format!("value\n{id}\n");
        assert_eq!(from_csv::<Row<Ref<$entity>>>(cell.as_bytes()).unwrap().value, reference);
        through_all(&Flat { key: id.db_id(), id, optional: Some(reference.clone()), reference });
    }};
}

#[test]
fn ids_keys_and_references() {
    let _guard = ring(SECRET).enter();
    check!(Xor: "As::<Xor>", i64::MAX);
    check!(Sealed: "As::<Sealed>", 42);
    check!(Count: "As::<Count>", -7);
    check!(Token: "As::<Token>", Uuid::max());
    for key in ["12345", "true", "007", "1e3", "é x"] {
        check!(Code: "As::<Code>", key);
    }
}

#[test]
fn what_is_an_object_in_json() {
    through_nested(&Row { value: Plaintext::from(id::<Foo>("a/b")) });
    let expanded = Row { value: Ref::<Address>::expanded(address(1)) };
    through_nested(&expanded);
    // Flat formats have no objects, and postcard has no `flatten`.
    assert!(serde_urlencoded::to_string(&expanded).is_err());
    assert!(csv::Writer::from_writer(Vec::new()).serialize(&expanded).is_err());
    let foo = Foo { id: id("a/b").into(), label: "x".into() };
    assert!(postcard::to_allocvec(&foo).is_err());
    assert_eq!(rmp_serde::from_slice::<Foo>(&rmp_serde::to_vec(&foo).unwrap()).unwrap(), foo);
    assert_eq!(
        serde_urlencoded::from_str::<Foo>(&serde_urlencoded::to_string(&foo).unwrap()).unwrap(),
        foo
    );
}

#[test]
fn a_cell_has_only_the_one_spelling() {
    for cell in ["value\n007\n", "value\n+7\n", "value\n7.0\n"].map(str::as_bytes) {
        assert!(
            from_csv::<Row<Id<Count>>>(cell).is_err() && from_csv::<Row<Ref<Count>>>(cell).is_err()
        );
    }
}

/// CSV is told by its crate's name, and this fails if an update of `csv` hides that.
#[test]
fn csv_is_recognised_and_what_it_has_guessed_still_reads() {
    #[derive(Deserialize)]
    struct Flattened {
        #[serde(flatten)]
        row: Row<Id<Count>>,
    }
    encoded_id_tests::entity!(Zip: String, name = "Zip", format = "raw");

    assert_eq!(from_csv::<Row<Ref<Zip>>>(b"value\n007\n").unwrap().value.id(), id("007"));
    assert_eq!(from_csv::<Flattened>(b"value\n7\n").unwrap().row.value, id(7));
}

#[test]
fn lists_and_blanks_in_a_query() {
    #[derive(Serialize, Deserialize, Debug, PartialEq, Default)]
    #[serde(default)]
    struct Search {
        #[serde(with = "encoded_id::query::comma_separated")]
        ids: Vec<Id<Count>>,
        #[serde(with = "encoded_id::query::blank_as_none")]
        after: Option<Id<Count>>,
    }
    let read = serde_urlencoded::from_str::<Search>;
    let search = Search { ids: vec![id(1), id(2)], after: Some(id(3)) };
    through_all(&search);
    assert_eq!(read("ids=1,2&after=3"), Ok(search));
    assert_eq!([read(""), read("ids=&after=")], [Ok(Search::default()), Ok(Search::default())]);
    for (query, cause) in
        [("ids=1,,2", "item 2: invalid Row id: the text is empty"), ("after=x", "invalid Row id")]
    {
        assert!(read(query).unwrap_err().to_string().starts_with(cause));
    }
    let comma = encoded_id::query::comma_separated::serialize(
        &[id::<Code>("a,b")],
        serde_json::value::Serializer,
    );
    assert!(comma.unwrap_err().to_string().contains("comma"));
}
