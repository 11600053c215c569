//! JSON Merge Patch.

use std::collections::BTreeMap;
use std::fmt::Debug;

use encoded_id::patch::{self, ErrorKind};
use encoded_id::{Entity, Id};
use encoded_id_tests::awkward::{Masked, Tier, Wallet, wallet};
use encoded_id_tests::converted::account;
use encoded_id_tests::model::{Foo, Scheme, scheme, with_ids};
use encoded_id_tests::wrapped::{Tagged, deal};
use fastrand::Rng;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::id;

fn json(text: &str) -> Value {
    with_ids(text).parse().unwrap()
}

#[track_caller]
fn merged<E: Entity + Serialize + DeserializeOwned>(mut entity: E, patch: &str) -> E {
    patch::merge(&mut entity, &json(patch)).unwrap_or_else(|error| panic!("{patch}: {error}"));
    entity
}

/// The cases of the RFC's appendix A, each inside a field that takes any JSON.
#[test]
fn the_examples_of_rfc_7396() {
    for [old, patch, new] in [
        [r#"{"a":"b"}"#, r#"{"a":"c"}"#, r#"{"a":"c"}"#],
        [r#"{"a":"b"}"#, r#"{"b":"c"}"#, r#"{"a":"b","b":"c"}"#],
        [r#"{"a":"b"}"#, r#"{"a":null}"#, "{}"],
        [r#"{"a":"b","b":"c"}"#, r#"{"a":null}"#, r#"{"b":"c"}"#],
        [r#"{"a":["b"]}"#, r#"{"a":"c"}"#, r#"{"a":"c"}"#],
        [r#"{"a":"c"}"#, r#"{"a":["b"]}"#, r#"{"a":["b"]}"#],
        [r#"{"a":{"b":"c"}}"#, r#"{"a":{"b":"d","c":null}}"#, r#"{"a":{"b":"d"}}"#],
        [r#"{"a":[{"b":"c"}]}"#, r#"{"a":[1]}"#, r#"{"a":[1]}"#],
        [r#"["a","b"]"#, r#"["c","d"]"#, r#"["c","d"]"#],
        [r#"{"a":"b"}"#, r#"["c"]"#, r#"["c"]"#],
        [r#"{"a":"foo"}"#, "null", "null"],
        [r#"{"a":"foo"}"#, r#""bar""#, r#""bar""#],
        [r#"{"e":null}"#, r#"{"a":1}"#, r#"{"e":null,"a":1}"#],
        ["[1,2]", r#"{"a":"b","c":null}"#, r#"{"a":"b"}"#],
        ["{}", r#"{"a":{"bb":{"ccc":null}}}"#, r#"{"a":{"bb":{}}}"#],
    ] {
        let row = Scheme { data: json(old), ..scheme() };
        assert_eq!(merged(row, &format!(r#"{{"Data":{patch}}}"#)).data, json(new), "{patch}");
    }
}

#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "id", name = "Page")]
#[serde(deny_unknown_fields)]
struct Page {
    id: Id<Self>,
    a: Value,
    b: Option<Part>,
    #[serde(default)]
    c: BTreeMap<String, Part>,
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
#[serde(deny_unknown_fields)]
struct Part {
    a: Option<u8>,
    b: Option<Vec<u8>>,
    #[serde(default)]
    c: Value,
}

fn any_json(rng: &mut Rng, depth: u8) -> Value {
    match rng.u8(..if depth == 0 { 3 } else { 8 }) {
        0 => Value::Null,
        1 => rng.u8(..3).into(),
        2 => json!([rng.u8(..3)]),
        3 => json!([any_json(rng, depth - 1)]),
        _ => any_object(rng, depth, &["a", "b", "c", "a", "b", "c", "-", "0", "~/"]),
    }
}

fn any_object(rng: &mut Rng, depth: u8, names: &[&str]) -> Value {
    (0..rng.u8(..3)).map(|_| (*rng.choice(names).unwrap(), any_json(rng, depth - 1))).collect()
}

#[test]
fn it_gives_what_the_json_patch_crate_gives() {
    let (mut rng, mut changes) = (Rng::with_seed(17), 0);
    let mut page = Page { id: id(1), a: Value::Null, b: None, c: BTreeMap::new() };
    for _ in 0..5_000 {
        let (before, patch) = (page.clone(), any_object(&mut rng, 4, &["a", "b", "c"]));
        let mut expected = json!(page);
        json_patch::merge(&mut expected, &patch);
        expected.as_object_mut().unwrap().entry("a").or_insert(Value::Null);
        let outcome = patch::merge(&mut page, &patch);
        match Page::deserialize(&expected) {
            Ok(expected) => assert_eq!((outcome, &page), (Ok(()), &expected), "{patch}"),
            Err(_) => assert!(outcome.is_err() && page == before, "{patch}"),
        }
        changes += usize::from(page != before);
    }
    assert!(changes > 1_000, "{changes}");
}

#[test]
fn a_row_can_be_sent_back_as_it_came() {
    fn check<E: Entity + Serialize + DeserializeOwned + Clone + PartialEq + Debug>(row: E) {
        let (shown, again) = (serde_json::to_string(&row).unwrap(), row.clone());
        let again = merged(again, &shown);
        assert_eq!((&again, json!(again)), (&row, json!(row)));
    }
    check(scheme());
    check(wallet());
    check(deal());
    check(account());
    check(Foo { id: id("d").into(), label: "x".into() });
    let respelled = r#"{"Id":"h1am9g==","Created":"2020-01-02","Colour":"red","units":1}"#;
    assert_eq!(merged(scheme(), respelled), Scheme { units: 1, ..scheme() });
}

#[test]
fn what_a_trip_to_a_client_does_to_a_value_is_no_change() {
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Gauge")]
    struct Gauge {
        id: Id<Self>,
        level: f64,
        #[entity(read_only)]
        peak: f64,
        #[entity(read_only)]
        tags: std::collections::HashSet<u8>,
    }
    // By default, serde_json reads this as its neighbour.
    let level = 255.671_428_571_428_58;
    let gauge = || Gauge { id: id(1), level, peak: level, tags: (0..50).collect() };
    assert_eq!(merged(gauge(), &serde_json::to_string(&gauge()).unwrap()).level, level);
}

#[test]
fn a_list_that_is_sent_back_does_not_overwrite_what_it_hides() {
    for patch in [r#"{"keys":["****"]}"#, r#"{"cards":["****","****","3700"]}"#] {
        let mut row = wallet();
        let error = patch::merge(&mut row, &json(patch)).unwrap_err();
        assert_eq!((error.kind(), row), (ErrorKind::Unsupported, wallet()), "{patch}");
    }
    let row = merged(wallet(), r#"{"cards":["3700"],"codes":[1,2],"sites":[{"Id":"<A4>"}]}"#);
    assert_eq!((row.cards, row.codes), (vec!["3700".into()], [1, 2].into()));
    assert_eq!(row.sites, [id(4).into()]);
}

#[test]
fn nor_does_a_list_of_tuples_or_of_lists() {
    #[derive(PartialEq, Serialize, Deserialize)]
    struct Card {
        number: Masked,
    }

    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Order")]
    struct Order {
        id: Id<Self>,
        cards: Vec<(Card, u32)>,
        pins: Vec<Vec<Masked>>,
        route: Vec<(f32, f32)>,
        #[serde(serialize_with = "zeros")]
        rates: Vec<f64>,
    }

    fn zeros<S: serde::Serializer>(rates: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(rates.iter().map(|_| 0.0))
    }

    let secret = || Masked("4242".into());
    let order = || Order {
        id: id(1),
        cards: vec![(Card { number: secret() }, 1)],
        pins: vec![vec![secret()]],
        route: vec![(0.1, 0.2)],
        rates: vec![9.5],
    };
    for patch in
        [r#"{"cards":[[{"number":"****"},2]]}"#, r#"{"pins":[["****","1"]]}"#, r#"{"rates":[0,1]}"#]
    {
        let error = patch::merge(&mut order(), &json(patch)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported, "{patch}");
    }
    let row = merged(order(), r#"{"pins":[["1"]],"route":[[0.10000000149011612,3.0]]}"#);
    assert_eq!((&*row.pins[0][0].0, row.route), ("1", vec![(0.1, 3.0)]));
}

#[test]
fn nor_is_a_null_or_a_flattened_member_that_comes_back() {
    #[derive(Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Limit {
        Daily {
            #[serde(deserialize_with = "Option::deserialize")]
            most: Option<u8>,
        },
    }

    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Meter")]
    struct Meter {
        id: Id<Self>,
        name: String,
        level: f64,
        limit: Limit,
        #[serde(flatten)]
        extra: BTreeMap<String, String>,
    }
    let (limit, extra) = (Limit::Daily { most: None }, [("Name".into(), "b".into())].into());
    let meter = Meter { id: id(1), name: "a".into(), level: f64::NAN, limit, extra };
    let shown = json!(meter).to_string();
    let mut meter = merged(meter, &shown);
    assert!(patch::merge(&mut meter, &json!({ "Name": "c" })).is_err());
    assert_eq!(json!(meter).to_string(), shown);
}

#[test]
fn references_take_ids_and_null() {
    let patch = r#"{"Address":null,"Office":{"Id":"<A1>","AddressLine":"x"},"Parent":"<S1>",
        "Companies":[{"Id":"<C3>"}],"Owner":"<C1>"}"#;
    let expected = Scheme {
        address_id: None,
        office_id: id(1).into(),
        parent_id: Some(id(1).into()),
        companies: vec![id(3).into()],
        owner_id: Some(1),
        ..scheme()
    };
    assert_eq!(merged(scheme(), patch), expected);
}

#[test]
fn null_is_none_and_not_the_default() {
    let row = merged(wallet(), r#"{"tier":null,"plan":{"tier":null},"loc":{"postcode":"N1"}}"#);
    assert_eq!((row.tier, row.plan.tier, &*row.loc.zip), (None, None::<Tier>, "N1"));
    assert_eq!(
        Wallet { tier: wallet().tier, plan: wallet().plan, loc: wallet().loc, ..row },
        wallet()
    );
    assert_eq!(merged(deal(), r#"{"tagged":"Nobody"}"#).tagged, Tagged::Nobody);
}

#[test]
fn what_apply_refuses_is_refused_by_its_path() {
    for (patch, kind, path) in [
        (r#"{"Id":"<S1>"}"#, ErrorKind::ReadOnly, "/Id"),
        (r#"{"Id":null}"#, ErrorKind::ReadOnly, "/Id"),
        (r#"{"Id":42}"#, ErrorKind::InvalidId, "/Id"),
        (r#"{"Created":"x"}"#, ErrorKind::ReadOnly, "/Created"),
        (r#"{"Created":null}"#, ErrorKind::ReadOnly, "/Created"),
        (r#"{"SchemeId":42}"#, ErrorKind::KeyColumn, "/SchemeId"),
        (r#"{"PasswordHash":"$argon2id$"}"#, ErrorKind::UnknownField, "/PasswordHash"),
        (r#"{"Nope":null}"#, ErrorKind::UnknownField, "/Nope"),
        (r#"{"Colour":"blue"}"#, ErrorKind::UnknownField, "/Colour"),
        (r#"{"Office":null}"#, ErrorKind::Required, "/Office"),
        (r#"{"Address":7654321}"#, ErrorKind::InvalidId, "/Address"),
        (r#"{"Address":{"AddressLine":"y"}}"#, ErrorKind::OtherRow, "/Address/AddressLine"),
        (r#"{"Address":{"Id":"<A2>","AddressLine":"y"}}"#, ErrorKind::OtherRow, "/Address"),
        (r#"{"Units":null}"#, ErrorKind::InvalidValue, "/Units"),
        (r#"{"SchemeName":"x","schemename":"y"}"#, ErrorKind::InvalidPath, "/schemename"),
    ] {
        let (mut row, mut patch) = (scheme(), json(patch));
        patch["SchemeName"] = "changed".into();
        let error = patch::merge(&mut row, &patch).unwrap_err();
        assert_eq!((error.kind(), error.path(), error.operation()), (kind, Some(path), None));
        assert!(error.to_string().starts_with(&format!("at \"{path}\": ")), "{error}");
        assert_eq!(row, scheme());
    }

    let deep = (0..200).fold(Value::Null, |inner, _| json!({ "Data": inner }));
    let wide = json!({ "Data": Value::from_iter((0..10_001).map(|at| (at.to_string(), at))) });
    for (patch, kind) in
        [(json!([]), ErrorKind::InvalidValue), (deep, ErrorKind::Limit), (wide, ErrorKind::Limit)]
    {
        let mut row = Scheme { data: json!({}), ..scheme() };
        assert_eq!(patch::merge(&mut row, &patch).unwrap_err().kind(), kind);
    }
}
