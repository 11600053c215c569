use std::sync::Mutex;

use encoded_id::{Entity, Id, Ref, migration, odata, patch};
use encoded_id_tests::entity;
use serde::{Deserialize, Serialize};
use serde_json::json;

#[derive(Entity, Serialize, Deserialize)]
#[entity(pk = "id", name = "Scheme", format = "raw", accept(format = "xor", padded, rollback))]
struct Scheme {
    id: Id<Self>,
    parent: Option<Ref<Self>>,
}

entity!(Unmarked: i32, name = "Scheme", accept(format = "raw"));

static SEEN: Mutex<Vec<String>> = Mutex::new(Vec::new());

fn seen() -> Vec<String> {
    std::mem::take(&mut SEEN.lock().unwrap())
}

/// One test, as the switch and the hooks belong to the whole process.
#[test]
fn hooks_and_rollback() {
    migration::on_legacy(|legacy| SEEN.lock().unwrap().push(legacy.to_string()));
    migration::on_legacy(|legacy| SEEN.lock().unwrap().push(legacy.entity().into()));
    let mut scheme = Scheme { id: Id::parse("42").unwrap(), parent: None };
    assert!(seen().is_empty());

    Id::<Scheme>::parse("h1am9g").unwrap();
    serde_json::from_str::<Id<Scheme>>(r#""h1am9g""#).unwrap();
    odata::rewrite_filter::<Scheme>("id eq 'h1am9g'").unwrap();
    let patch =
        serde_json::from_value(json!([{ "op": "add", "path": "/parent", "value": "h1am9g" }]))
            .unwrap();
    patch::apply(&mut scheme, &patch).unwrap();
    assert_eq!(seen(), ["Scheme id in the form xor (Scheme)", "Scheme"].repeat(4));

    migration::set_rollback(true);
    assert_eq!(json!(scheme), json!({ "id": "h1am9g==", "parent": { "id": "h1am9g==" } }));
    assert_eq!(Id::<Unmarked>::from_db_id(42).encode(), "h1am9g");
    encoded_id_tests::entity!(Sealed: i32, name = "Scheme", format = "sealed", prefix = "sch", accept(format = "xor", rollback));
    let _guard = encoded_id_tests::ring(encoded_id_tests::SECRET).enter();
    assert_eq!(Id::<Sealed>::encode_all(&[Id::from_db_id(42)])[0].as_deref(), Ok("h1am9g"));
    for text in ["42", "h1am9g=="] {
        let tracked = Id::<Scheme>::parse_tracked(text).unwrap();
        assert_eq!((tracked.id(), tracked.legacy()), (scheme.id, None));
    }
    assert_eq!(seen(), ["Scheme id in the form xor (Scheme)", "Scheme"]);

    migration::set_rollback(false);
    assert_eq!(scheme.id.encode(), "42");
}
