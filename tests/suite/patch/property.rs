//! `apply` fails and changes nothing, or gives what `json-patch` gives on the client's JSON.

use std::fmt::Debug;

use encoded_id::Entity;
use encoded_id::patch::{self, Patch, PatchOperation};
use encoded_id_tests::awkward::{Wallet, wallet};
use encoded_id_tests::converted::{Account, account};
use encoded_id_tests::model::with_ids;
use encoded_id_tests::wrapped::deal;
use fastrand::Rng;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

const VALUES: &str = r#"[null, true, 0, 9, 500, 0.25, 1e39, "", "x", " x ", "****", "Gold", "<C2>", "<A2>",
    "<A5>", "2024-05-01T00:00:00Z", [], ["x"], [9], {}, {"Id":"<A5>"}, {"zip":"N1"}, {"Zip":"N1"}]"#;

/// Names that an entity has but does not show, or does not have.
const NAMES: [&str; 8] =
    ["-", "0", "Zip", "secret", "is_free", "password_hash", "owner_id", "until"];

fn client_json(entity: &impl Serialize) -> Value {
    serde_json::to_string(entity).unwrap().parse().unwrap()
}

fn places(value: &Value, path: &str, found: &mut Vec<(String, Value)>) {
    let children: Vec<(String, _)> = match value {
        Value::Object(members) => {
            members.iter().map(|(name, value)| (name.clone(), value)).collect()
        }
        Value::Array(items) => (0..).map(|index: usize| index.to_string()).zip(items).collect(),
        _ => Vec::new(),
    };
    for (name, child) in children {
        found.push((format!("{path}/{name}"), child.clone()));
        places(child, &format!("{path}/{name}"), found);
    }
}

fn operation(rng: &mut Rng, document: &Value, values: &[Value]) -> PatchOperation {
    let mut found = Vec::new();
    places(document, "", &mut found);
    let [(path, own), (from, other)] = [(); 2].map(|()| rng.choice(&found).unwrap().clone());
    let op = rng.choice(["add", "remove", "replace", "replace", "move", "copy", "test"]).unwrap();
    let path = match (op, path.rsplit_once('/')) {
        ("add" | "move" | "copy", Some((parent, _))) if rng.u8(..3) == 0 => {
            format!("{parent}/{}", rng.choice(NAMES).unwrap())
        }
        _ => path,
    };
    let value = [&own, &other].into_iter().chain(rng.choice(values)).nth(rng.usize(..3));
    serde_json::from_value(json!({ "op": op, "path": path, "from": from, "value": value })).unwrap()
}

/// Leaves out what docs/patch_rules.md lets differ: a reference is its id, a member may be empty or
/// absent, a number may be a string, text may be trimmed, and a set has its own order.
fn plain(value: &Value) -> Value {
    match value {
        Value::Object(members)
            if members.contains_key("Id") || members.contains_key("AddressLine") =>
        {
            plain(&value["Id"])
        }
        Value::Object(members) => {
            let mut members: serde_json::Map<_, _> =
                members.iter().map(|(name, value)| (name.clone(), plain(value))).collect();
            if let Some(Value::Array(codes)) = members.get_mut("codes") {
                codes.sort_by_key(Value::to_string);
                codes.dedup();
            }
            // At 1, `skip_serializing_if` leaves this one out.
            members.retain(|name, value| name != "seats" || *value != 1.0);
            members.retain(|_, value| ![Value::Null, json!([]), json!({})].contains(value));
            members.into()
        }
        Value::Array(items) => items.iter().map(plain).collect(),
        Value::Number(number) => number.as_f64().into(),
        Value::String(text) => text.parse::<f64>().map_or(text.trim().into(), Value::from),
        _ => value.clone(),
    }
}

/// `unshown` gives what the client's JSON lacks, by field. Returns how many patches went through.
fn check<E>(entity: &E, unshown: fn(&E) -> Value, has_defaults: &[&str]) -> usize
where
    E: Entity + Serialize + DeserializeOwned + Clone + PartialEq + Debug,
{
    let (mut rng, mut applied) = (Rng::with_seed(10), 0);
    let values: Vec<Value> = serde_json::from_str(&with_ids(VALUES)).unwrap();
    let before = client_json(entity);
    for _ in 0..4_000 {
        let patch =
            Patch((0..rng.usize(1..3)).map(|_| operation(&mut rng, &before, &values)).collect());
        let mut patched = entity.clone();
        if patch::apply(&mut patched, &patch).is_err() {
            assert_eq!(&patched, entity, "{patch}");
            continue;
        }
        applied += 1;

        let mut expected = before.clone();
        if let Err(error) = json_patch::patch(&mut expected, &patch) {
            // A reference is tested by its id, and has an id member however it was written.
            let path = patch[error.operation].path().as_str();
            assert!(path.contains("site") || path.starts_with("/home"), "{patch}: {error}");
            continue;
        }
        let is_replaced = |name: &str| {
            let mut changes =
                patch.iter().filter(|operation| !matches!(operation, PatchOperation::Test(_)));
            changes.any(|operation| operation.path().as_str()[1..] == *name)
        };
        let mut after = client_json(&patched);
        for (name, real) in unshown(&patched).as_object().unwrap() {
            if is_replaced(name) {
                after[name] = real.clone();
            } else {
                assert_eq!(real, &unshown(entity)[name], "{patch}");
            }
        }
        for name in has_defaults.iter().filter(|name| is_replaced(name)).chain(&["greeting"]) {
            (after[name], expected[name]) = (Value::Null, Value::Null);
        }
        assert_eq!(plain(&after), plain(&expected), "{patch}");
    }
    applied
}

#[test]
fn with_masks_defaults_and_types_that_parse() {
    let unshown = |wallet: &Wallet| {
        let keys: Vec<_> = wallet.keys.iter().map(|key| &key.0).collect();
        json!({ "secret": wallet.secret, "cards": wallet.cards, "pin": wallet.pin, "keys": keys })
    };
    assert!(check(&wallet(), unshown, &["plan"]) > 300);
}

#[test]
fn with_ids_inside_other_types() {
    assert!(check(&deal(), |_| json!({}), &[]) > 300);
}

#[test]
fn when_written_and_read_as_other_types() {
    let unshown = |account: &Account| json!({ "owner_id": account.owner_id, "password_hash": account.password_hash });
    assert!(check(&account(), unshown, &[]) > 100);
}
