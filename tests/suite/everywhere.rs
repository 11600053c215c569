//! Whatever takes an id takes one of any format.

use encoded_id::odata::{Dialect, SqlValue, filter_to_sql, parse_key};
use encoded_id::{AnyId, Entity, Id, Ref, patch};
use encoded_id_tests::{SECRET, id, ring};
use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

macro_rules! formats {
    ($($test:ident: $key:literal, $keys:expr, $value:expr, ($($options:tt)*);)*) => {$(
        #[test]
        fn $test() {
            #[derive(Entity, Serialize, Deserialize)]
            #[entity(pk = "id", name = "Row", key = $key, $($options)*)]
            struct Row {
                id: Id<Self>,
                parent: Option<Ref<Self>>,
            }

            #[derive(Entity)]
            #[entity(name = "Other", format = "sealed", prefix = "other")]
            enum Other {}

            #[derive(AnyId, Debug, PartialEq)]
            #[entity(public_ids)]
            enum Node {
                Other(Id<Other>),
                Row(Id<Row>),
            }

            let _guard = ring(SECRET).enter();
            let [own, parent] = $keys.map(id::<Row>);
            let mut row: Row = serde_json::from_value(json!({ "id": own.to_string() })).unwrap();
            let edit = json!([{ "op": "replace", "path": "/parent", "value": { "id": parent } }]);
            patch::apply(&mut row, &serde_json::from_value(edit).unwrap()).unwrap();
            assert_eq!(json!(row), json!({ "id": own.encode(), "parent": { "id": parent.encode() } }));

            let filter = filter_to_sql::<Row>(&format!("parent/id eq '{parent}'"), Dialect::Postgres);
            assert!(filter.unwrap().values() == [$value]);
            assert_eq!(parse_key(&format!("('{own}')")), Ok(own));
            assert_eq!([own.to_string().parse(), Node::from_global_id(&own.global_id())], [Ok(Node::Row(own)), Ok(Node::Row(own))]);
        }
    )*};
}

const UUIDS: [Uuid; 2] = [Uuid::nil(), Uuid::max()];

formats! {
    sealed_uuid: "Uuid", UUIDS, SqlValue::Guid(Uuid::max()), (format = "sealed", prefix = "row");
    caseless: "i64", [1, 2], SqlValue::Integer(2), (format = "sealed", prefix = "row", caseless);
    typeid: "Uuid", UUIDS, SqlValue::Guid(Uuid::max()), (format = "typeid", prefix = "row");
    hashids: "i64", [1, 2], SqlValue::Integer(2), (format = "hashids", salt = "rows");
    sqids: "i64", [1, 2], SqlValue::Integer(2), (format = "sqids");
    separator: "i64", [1, 2], SqlValue::Integer(2), (format = "sqids", prefix = "2-fa", separator = ":");
    template: "i64", [1, 2], SqlValue::Integer(2), (format = "raw", template = "gid://app/Row/{}");
}
