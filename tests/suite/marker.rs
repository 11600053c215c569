use encoded_id::{Entity, Id, Ref, odata, patch};
use encoded_id_tests::model::scheme;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::patch::parse;
use crate::{both_ways, id};

#[derive(Entity, Serialize)]
#[entity(name = "Scheme", key = "i64")]
enum Scheme {}

#[derive(Entity)]
#[entity(name = "Tag", key = "String", format = "raw")]
enum Tag {}

#[test]
fn a_marker_has_ids_and_no_rows() {
    both_ways::<Scheme>(42, "h1am9g");
    both_ways::<Tag>("rust", "rust");
    assert_eq!(Id::of(&scheme()).encode(), "h1am9g");
}

#[test]
fn it_can_be_referred_to() {
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Phase")]
    struct Phase {
        id: Id<Self>,
        scheme: Ref<Scheme>,
    }
    let mut phase = Phase { id: id(1), scheme: id(1).into() };
    patch::apply(&mut phase, &parse(r#"replace /scheme/id "h1am9g""#)).unwrap();
    assert_eq!(json!(phase.scheme), json!({ "id": "h1am9g" }));
    assert_eq!(odata::rewrite_filter::<Phase>("scheme/id eq 'h1am9g'").unwrap(), "scheme eq 42");
}
