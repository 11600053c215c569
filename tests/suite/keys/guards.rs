//! A composite pk in patches and filters.

use encoded_id::odata::{self, Dialect};
use encoded_id::{Entity, Id, Ref, patch};
use serde::{Deserialize, Serialize};
use serde_json::json;

#[derive(Entity)]
#[entity(name = "Scheme")]
enum Order {}

#[derive(Entity, Serialize, Deserialize)]
#[entity(pk = "order_id, line_no", name = "Line", format = "sqids")]
#[serde(deny_unknown_fields)]
struct Line {
    order_id: Id<Order>,
    #[entity(expose_key)]
    line_no: i16,
    quantity: i32,
    replaces: Option<Id<Line>>,
    parent: Option<Ref<Line>>,
}

/// Clients never see this struct, and so neither `line_no`.
#[derive(Entity)]
#[entity(pk = "order_id, line_no", name = "Line", format = "sqids")]
struct Row {
    order_id: Id<Order>,
    line_no: i16,
}

fn line() -> Line {
    Line { order_id: Id::from_db_id(42), line_no: 17, quantity: 1, replaces: None, parent: None }
}

fn operations(op: &str, path: &str, value: serde_json::Value) -> patch::Patch {
    serde_json::from_value(json!([{ "op": op, "path": path, "value": value }])).unwrap()
}

#[test]
fn a_patch_changes_no_part() {
    let (other, mut row) = (Id::<Line>::from_db_id((1, 2)), line());
    for (name, value) in
        [("order_id", json!("h1am3Q")), ("line_no", json!(18)), ("id", json!(other))]
    {
        let replace = operations("replace", &format!("/{name}"), value.clone());
        for error in [
            patch::apply(&mut row, &replace).map(drop).unwrap_err(),
            patch::rewrite::<Line>(&replace).map(drop).unwrap_err(),
            patch::merge(&mut row, &json!({ name: value })).map(drop).unwrap_err(),
        ] {
            assert_eq!(error.kind(), patch::ErrorKind::ReadOnly, "{error}");
        }
    }
    patch::apply(&mut row, &operations("test", "/id", json!(line().id()))).unwrap();
    patch::apply(&mut row, &operations("test", "/line_no", json!(17))).unwrap();
    let whole = json!({ "order_id": "h1am9g", "line_no": 17, "quantity": 5, "replaces": other, "parent": other });
    patch::merge(&mut row, &whole).unwrap();
    assert_eq!((row.db_id(), row.quantity, row.replaces), ((42, 17), 5, Some(other)));
    patch::apply(&mut row, &operations("replace", "/parent/id", json!(line().id()))).unwrap();
    assert_eq!(row.parent.unwrap().id(), line().id());
}

#[test]
fn a_part_that_is_an_id_filters_as_one() {
    let filter = "order_id eq 'h1am9g' and line_no gt 3";
    assert_eq!(odata::rewrite_filter::<Line>(filter).unwrap(), "order_id eq 42 and line_no gt 3");
    assert_eq!(odata::rewrite_filter::<Row>("order_id in ('h1am9g')").unwrap(), "order_id in (42)");
    assert_eq!(
        odata::rewrite_filter::<Line>("order_id gt 41").unwrap_err().kind(),
        odata::ErrorKind::KeyUse
    );
    assert!(odata::filter_to_sql::<Line>(filter, Dialect::Postgres).is_ok());

    for hidden in ["line_no gt 3", "LINE_NO eq 17"] {
        assert!(odata::rewrite_filter::<Row>(hidden).is_err());
        assert!(odata::filter_to_sql::<Row>(hidden, Dialect::Postgres).is_err());
    }
    assert!(patch::rewrite::<Row>(&operations("test", "/line_no", json!(17))).is_err());
}

#[test]
fn a_tuple_is_not_a_column() {
    let id = line().id();
    for name in ["id", "replaces", "parent", "parent/id"] {
        let filter = format!("{name} eq '{id}'");
        for error in [
            odata::rewrite_filter::<Line>(&filter).unwrap_err(),
            odata::filter_to_sql::<Line>(&filter, Dialect::Postgres).map(drop).unwrap_err(),
        ] {
            assert!(error.to_string().contains("use the fields that are its parts"), "{error}");
        }
    }
    for name in ["id", "replaces", "parent"] {
        let filter = format!("{name} eq null");
        assert!(odata::rewrite_filter::<Line>(&filter).is_err());
        assert!(odata::filter_to_sql::<Line>(&filter, Dialect::Postgres).is_err());
        for op in ["replace", "remove"] {
            assert!(
                patch::rewrite::<Line>(&operations(op, &format!("/{name}"), json!(null))).is_err()
            );
        }
    }
    for (op, path) in [("replace", "/replaces"), ("replace", "/parent/id"), ("test", "/id")] {
        let error = patch::rewrite::<Line>(&operations(op, path, json!(id))).unwrap_err();
        assert!(error.to_string().contains("several columns"), "{error}");
    }
    assert_eq!(odata::parse_key::<Line>(&format!("('{id}')")), Ok(id));
}
