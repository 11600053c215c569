use std::collections::BTreeMap;
use std::fmt::Debug;

use encoded_id::{Entity, Id};
use encoded_id_tests::entity;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::id;

entity!(Scheme: i32, name = "Scheme");
entity!(Raw: i64, name = "Raw", format = "raw");
entity!(Code: String, name = "Code", format = "raw");
entity!(Migrating: i32, name = "Scheme", accept(format = "raw"));

/// Reads `json` in all three of serde_json's ways.
fn read<T: DeserializeOwned>(json: &str) -> [Result<T, String>; 3] {
    let value = serde_json::from_value(serde_json::from_str::<Value>(json).unwrap());
    [serde_json::from_str(json), serde_json::from_reader(json.as_bytes()), value]
        .map(|read| read.map_err(|error| error.to_string()))
}

#[track_caller]
fn agrees<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, json: &str) {
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    for read in read::<T>(json) {
        assert_eq!(read.as_ref(), Ok(&value));
    }
    assert_eq!(postcard::from_bytes::<T>(&postcard::to_allocvec(&value).unwrap()).unwrap(), value);
}

#[test]
fn an_id_is_a_string_wherever_it_stands() {
    let scheme = id::<Scheme>(42);
    agrees(scheme, r#""h1am9g""#);
    agrees(vec![Some(scheme), None], r#"["h1am9g",null]"#);
    agrees(BTreeMap::from([(scheme, 1)]), r#"{"h1am9g":1}"#);
    agrees(BTreeMap::from([(id::<Raw>(-7), id::<Raw>(7))]), r#"{"-7":"7"}"#);
    assert_eq!(read(r#""\u00681am9g""#), [Ok(scheme), Ok(scheme), Ok(scheme)]);
}

#[test]
fn a_binary_format_holds_the_public_id() {
    assert_eq!(postcard::to_allocvec(&id::<Scheme>(42)).unwrap(), b"\x06h1am9g");
}

#[test]
fn a_number_is_refused_and_not_repeated() {
    for json in ["7654321", "-7654321", "7654321.5"] {
        for error in read::<Id<Scheme>>(json).map(Result::unwrap_err) {
            assert!(
                error.starts_with("invalid Scheme id: it is a number")
                    && !error.contains("7654321"),
                "{error}"
            );
        }
    }
    assert!(read::<Id<Code>>("7").iter().all(Result::is_err));
}

#[test]
fn a_number_is_read_where_raw_is() {
    assert!(read("42").into_iter().all(|read| read == Ok(id::<Raw>(42))));
    assert!(read("42").into_iter().all(|read| read == Ok(id::<Migrating>(42))));
    for json in ["4294967338", "42.0", "null"] {
        assert!(read::<Id<Migrating>>(json).iter().all(Result::is_err), "{json}");
    }
}

#[test]
fn serde_passes_the_cause_on() {
    for error in read::<Id<Scheme>>(r#""h1am9h""#).map(Result::unwrap_err) {
        assert!(error.contains("spare bits"), "{error}");
    }
}

#[test]
fn as_covers_bare_keys() {
    #[derive(Entity, Serialize, Deserialize, PartialEq, Debug)]
    #[entity(pk = "id", name = "Address")]
    struct Address {
        #[serde(with = "encoded_id::As::<Address>")]
        id: i32,
        #[serde(with = "encoded_id::As::<Scheme>")]
        one: Option<i32>,
        #[serde(with = "encoded_id::As::<Scheme>")]
        many: Vec<i32>,
        #[serde(with = "encoded_id::As::<Scheme>")]
        nested: Option<Vec<Option<i32>>>,
    }

    let address =
        Address { id: 1, one: Some(42), many: vec![1, 2], nested: Some(vec![None, Some(3)]) };
    agrees(
        address,
        r#"{"id":"II_vVw","one":"h1am9g","many":["h1am3Q","h1am3g"],"nested":[null,"h1am3w"]}"#,
    );
    assert!(
        read::<Address>(r#"{"id":1,"one":null,"many":[],"nested":null}"#)
            .iter()
            .all(Result::is_err)
    );
}

#[test]
fn the_leak_check_passes_what_does_not_leak_or_is_meant_to() {
    type OwnId = Id<Aliased>;

    #[derive(Entity, Serialize)]
    #[entity(pk = "id", name = "Scheme")]
    struct Aliased {
        id: OwnId,
    }

    #[derive(Entity, Serialize)]
    #[entity(pk = "id", name = "Scheme", expose_key)]
    struct Exposed {
        id: i32,
    }

    #[derive(Entity, Serialize, Clone)]
    #[entity(pk = "id", name = "Scheme")]
    #[serde(into = "String")]
    struct Converted {
        id: i32,
    }

    impl From<Converted> for String {
        fn from(row: Converted) -> Self {
            row.id().to_string()
        }
    }

    let rows = (Aliased { id: id(42) }, Exposed { id: 42 }, Converted { id: 42 });
    assert_eq!(serde_json::to_string(&rows).unwrap(), r#"[{"id":"h1am9g"},{"id":42},"h1am9g"]"#);
}
