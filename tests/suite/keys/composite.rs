//! The ways to declare a tuple.

use encoded_id::{AnyId, Entity, Id, Ref};
use encoded_id_tests::{SECRET, ring};
use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

#[derive(Entity, Clone, Copy, PartialEq)]
#[entity(name = "Parent")]
struct OrderId(i32);

/// Public, though the type of a part is not.
#[derive(Entity, Serialize)]
#[entity(pk = "order_id, line_no", name = "Order", format = "sealed", prefix = "line", strict)]
pub struct Line {
    order_id: OrderId,
    #[entity(expose_key)]
    line_no: i16,
}

#[derive(Entity, Clone, Copy, PartialEq)]
#[entity(name = "Order", format = "sealed", prefix = "line")]
pub struct LineId(OrderId, i16);

#[derive(Entity)]
#[entity(pk = "order, r#type", ids_of = "LineId")]
pub struct LineRow {
    order: Ref<OrderId>,
    r#type: i16,
}

#[derive(Entity, Serialize)]
#[entity(pk = "order, line", ids_of = "LineId")]
struct Adapted {
    #[serde(with = "encoded_id::As::<OrderId>")]
    order: i32,
    #[serde(skip)]
    line: i16,
}

#[derive(Entity)]
#[entity(pk = "id", ids_of = "LineId")]
pub struct LineDto {
    id: LineId,
}

#[derive(Entity)]
#[entity(name = "Order", key = "(Id<OrderId>, u64)", format = "sealed", prefix = "line")]
enum Marker {}

#[derive(Entity)]
#[entity(pk = "id", name = "Order", key = "(i64, i64)", format = "sealed", prefix = "line")]
struct Whole {
    id: Id<Self>,
}

type Alias = (i32, u32);

#[derive(Entity)]
#[entity(name = "Order", format = "sealed", prefix = "line")]
struct Aliased(Alias);

#[derive(Entity)]
#[entity(pk = "a, b", name = "Order", format = "sealed", prefix = "line")]
struct Generic<T> {
    a: i32,
    b: i32,
    value: T,
}

const ID: &str = "line_0M3uTeCEeFLfG3XHM";

#[test]
fn each_gives_the_same_id() {
    let _guard = ring(SECRET).enter();
    let (order, own) = (OrderId(3), LineId(OrderId(3), 17));
    let line = Line { order_id: order, line_no: 17 };
    assert_eq!(line.db_id(), (3, 17));
    for text in [
        line.id().to_string(),
        own.to_string(),
        LineRow { order: order.id().into(), r#type: 17 }.id().to_string(),
        Adapted { order: 3, line: 17 }.id().to_string(),
        LineDto { id: own }.id().to_string(),
        Id::<Marker>::from_db_id((3, 17)).to_string(),
        Whole { id: Id::from_db_id((3, 17)) }.id().to_string(),
        Aliased((3, 17)).to_string(),
        Generic { a: 3, b: 17, value: () }.id().to_string(),
    ] {
        assert_eq!(text, ID);
    }
    assert_eq!(ID.parse(), Ok(own));
    assert_eq!(Id::<LineRow>::parse(ID).unwrap().db_id(), (3, 17));
    assert_eq!(format!("{own:?}"), format!("Order({ID})"));
    assert_eq!(Id::parse_all(&[ID]), [Ok(line.id())]);
    assert_eq!(size_of::<Id<Line>>(), size_of::<(i32, i16)>());
}

#[test]
fn a_global_id_finds_its_variant() {
    #[derive(Entity)]
    #[entity(name = "Seat", format = "global")]
    #[derive(PartialEq)]
    struct SeatId(Uuid, String);

    #[derive(AnyId, Debug, PartialEq)]
    #[entity(public_ids)]
    enum Node {
        Line(LineId),
        Seat(SeatId),
    }

    let _guard = ring(SECRET).enter();
    for node in [Node::Line(LineId(OrderId(3), 17)), Node::Seat(SeatId(Uuid::max(), "a:1".into()))]
    {
        assert_eq!(Node::from_global_id(&node.global_id()).as_ref(), Ok(&node));
        assert_eq!(node.to_string().parse(), Ok(node));
    }
}

#[test]
fn a_reference_adds_the_id_that_no_field_has() {
    #[derive(Entity, Serialize)]
    #[entity(pk = "tenant, id", name = "Doc", format = "raw")]
    #[serde(rename_all = "PascalCase")]
    struct Doc {
        tenant: i32,
        id: i32,
        row_id: i32,
    }

    let _guard = ring(SECRET).enter();
    let line = Ref::expanded(Line { order_id: OrderId(3), line_no: 17 });
    let written = serde_json::to_value(&line).unwrap();
    assert_eq!(written, json!({ "id": ID, "order_id": OrderId(3), "line_no": 17 }));
    assert_eq!(serde_json::from_value::<Ref<Line>>(written).unwrap(), line);

    let doc = Ref::expanded(Doc { tenant: 1, id: 2, row_id: 3 });
    let written = serde_json::to_value(&doc).unwrap();
    assert_eq!(written, json!({ "RowRowId": "1:2", "Tenant": 1, "Id": 2, "RowId": 3 }));
    assert_eq!(serde_json::from_value::<Ref<Doc>>(written).unwrap(), doc);
}

#[test]
fn as_key_writes_what_a_bare_tuple_would() {
    type Key = (i16, String, Uuid, u64);

    #[derive(Entity)]
    #[entity(name = "Wide", key = "(i16, String, Uuid, u64)", format = "sealed", prefix = "w")]
    enum Wide {}

    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Job(#[serde(with = "encoded_id::as_key")] Id<Wide>);

    let key: Key = (-77, "acme".into(), Uuid::max(), u64::MAX);
    let job = Job(Id::from_db_id(key.clone()));
    let json = serde_json::to_string(&key).unwrap();
    assert_eq!(serde_json::to_string(&job).unwrap(), json);
    assert_eq!(serde_json::from_str::<Job>(&json).unwrap(), job);
    let bytes = postcard::to_allocvec(&key).unwrap();
    assert_eq!(postcard::to_allocvec(&job).unwrap(), bytes);
    assert_eq!(postcard::from_bytes::<Job>(&bytes).unwrap(), job);
    assert_eq!(rmp_serde::from_slice::<Job>(&rmp_serde::to_vec(&key).unwrap()).unwrap(), job);

    for bad in [
        "77",
        r#""acme""#,
        r#"[-77,"acme"]"#,
        &json.replace("-77", "77777"),
        &json.replace("-77", "\"77\""),
        &json.replace("\"acme\"", "77"),
    ] {
        let error = serde_json::from_str::<Job>(bad).unwrap_err().to_string();
        assert!(
            error.starts_with("a stored Wide key is not a valid `(i16, String, Uuid, u64)`"),
            "{error}"
        );
    }
}
