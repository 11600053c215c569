use encoded_id::Entity;

struct Day(u8);

#[derive(Entity)]
#[entity(name = "Line", format = "raw")]
struct LineId(i32, i16);

#[derive(Entity)]
#[entity(pk = "shop, day", name = "Takings", format = "raw")]
struct Takings {
    shop: i32,
    day: Day,
}

#[derive(Entity)]
#[entity(name = "Note", key = "(LineId, i32)", format = "raw")]
enum Note {}

#[derive(Entity)]
#[entity(pk = "line_no, order_id", ids_of = "LineId")]
struct Swapped {
    order_id: i32,
    line_no: i16,
}

fn main() {}
