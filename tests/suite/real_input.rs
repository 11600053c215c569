//! Users' code sees only what the client sent and what the row wrote.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use chrono::NaiveDate;
use encoded_id::odata::{Dialect, filter_to_sql, rewrite_filter};
use encoded_id::patch::{self, ErrorKind};
use encoded_id::{Entity, Id};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use crate::id;
use crate::patch::parse;

thread_local! {
    static SEEN: RefCell<BTreeSet<String>> = RefCell::default();
}

/// Notes each `T` that it is handed, as an interner would.
#[derive(Serialize, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Spy<T>(T);

impl<'de, T: Deserialize<'de> + Serialize> Deserialize<'de> for Spy<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = T::deserialize(deserializer)?;
        SEEN.with_borrow_mut(|seen| seen.insert(serde_json::to_string(&value).unwrap()));
        Ok(Self(value))
    }
}

/// Has no `Serialize`, so the row has nothing to give it.
#[derive(Deserialize)]
struct Password(#[expect(dead_code)] Spy<String>);

#[derive(Serialize, Deserialize)]
struct Nested {
    #[serde(alias = "old")]
    text: Spy<String>,
    #[serde(alias = "count")]
    number: Spy<u8>,
    pair: (Spy<u8>, u8),
    whole: Spy<(u8, u8)>,
    map: BTreeMap<Spy<String>, Spy<Value>>,
    list: Spy<Vec<u8>>,
}

#[derive(Entity, Serialize, Deserialize)]
#[entity(pk = "id", name = "Watched")]
struct Watched {
    id: Id<Self>,
    name: Spy<String>,
    nested: Option<Nested>,
    #[serde(skip_serializing)]
    password: Password,
    #[serde(deserialize_with = "unwrapped")]
    born: NaiveDate,
}

fn unwrapped<'de, D: Deserializer<'de>>(deserializer: D) -> Result<NaiveDate, D::Error> {
    Ok(Spy::<String>::deserialize(deserializer)?.0.parse().unwrap())
}

fn seen() -> String {
    Vec::from_iter(SEEN.take()).join(" ")
}

#[test]
fn a_filter_hands_over_only_what_could_be_a_key() {
    for filter in ["nmae eq 'x'", "name eq 'x'", "nested/text eq 'x'", "born eq 'soon'"] {
        assert_eq!(rewrite_filter::<Watched>(filter).as_deref(), Ok(filter));
    }
    assert!(filter_to_sql::<Watched>("contains(name,'x')", Dialect::Sqlite).is_ok());
    assert!(patch::rewrite::<Watched>(&parse("replace /nested/number 7")).is_ok());
    assert_eq!(seen(), "");
    assert!(rewrite_filter::<Watched>("name eq 7").is_ok());
    assert_eq!(seen(), r#""7""#);
}

#[test]
fn a_field_that_cannot_be_read_back_is_left_alone() {
    let (name, password) = (Spy("Ann".into()), Password(Spy("p".into())));
    let born = NaiveDate::from_ymd_opt(2000, 1, 2).unwrap();
    let mut row = Watched { id: id(1), name, nested: None, password, born };
    patch::apply(&mut row, &parse(r#"replace /name "Bea""#)).unwrap();
    assert_eq!((&*row.name.0, &*seen()), ("Bea", r#""2000-01-02" "Ann" "Bea""#));

    let both = parse(r#"replace /name "Cy"; replace /nested {}"#);
    assert_eq!(patch::apply(&mut row, &both).unwrap_err().kind(), ErrorKind::InvalidValue);
    assert_eq!(row.name.0, "Bea");

    // Only the entity's own `Deserialize` can call a `deserialize_with`, and it wants a password.
    let error = patch::apply(&mut row, &parse(r#"replace /born "2024-02-01""#)).unwrap_err();
    assert!(error.is_server_fault() && error.to_string().contains("`password`"), "{error}");
}

#[test]
fn a_reader_that_unwraps_is_given_only_valid_dates() {
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Visit")]
    struct Visit {
        id: Id<Self>,
        #[serde(deserialize_with = "unwrapped")]
        day: NaiveDate,
    }
    let mut visit = Visit { id: id(1), day: NaiveDate::MIN };
    patch::apply(&mut visit, &parse(r#"replace /day "2024-2-1""#)).unwrap();
    assert_eq!((&*visit.day.to_string(), &*seen()), ("2024-02-01", r#""2024-2-1""#));
}

#[test]
fn a_refusal_is_not_remembered() {
    static CODES: OnceLock<[&str; 1]> = OnceLock::new();
    encoded_id_tests::validated! {
        Code: |text| CODES.get().is_some_and(|codes| codes.contains(&text));
    }

    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Parcel")]
    struct Parcel {
        id: Id<Self>,
        code: Code,
    }
    let patch = parse(r#"replace /code "44""#);
    assert!(patch::rewrite::<Parcel>(&patch).is_err());
    CODES.set(["44"]).unwrap();
    assert_eq!(patch::rewrite::<Parcel>(&patch), Ok(patch));
}
