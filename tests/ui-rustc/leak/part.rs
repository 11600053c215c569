use encoded_id::Entity;

#[derive(Entity, serde::Serialize)]
#[entity(pk = "order_id, line_no", name = "Line", format = "sealed", prefix = "line")]
struct Line {
    order_id: i32,
    #[entity(expose_key)]
    line_no: i16,
}

fn main() {}
