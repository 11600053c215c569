use encoded_id::Entity;

#[derive(Entity, serde::Serialize)]
#[entity(pk = "order_id, line_no", name = "Line", format = "sealed", prefix = "line")]
struct Line {
    order_id: i32,
    #[entity(expose_key)]
    line_no: i16,
}

// Named as bson's helper is.
fn serialize_object_id_as_hex_string<S: serde::Serializer>(key: &i64, out: S) -> Result<S::Ok, S::Error> {
    out.collect_str(key)
}

#[derive(Entity, serde::Serialize)]
#[entity(pk = "_id", name = "Order")]
struct Order {
    #[serde(serialize_with = "serialize_object_id_as_hex_string")]
    _id: i64,
}

fn main() {}
