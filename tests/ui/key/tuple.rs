use encoded_id::Entity;

#[derive(Entity)]
#[entity(name = "One", format = "raw", key = "(i32,)")]
enum One {}

#[derive(Entity)]
#[entity(name = "Five", format = "raw", key = "(i32, i32, i32, i32, i32)")]
enum Five {}

#[derive(Entity)]
#[entity(name = "Loose", format = "raw", key = "i32, i32")]
enum Loose {}

#[derive(Entity)]
#[entity(name = "Small", format = "raw", key = "(i32, u8)")]
enum Small {}

#[derive(Entity)]
#[entity(name = "Nested", format = "raw")]
struct NestedId((i32, i32));

#[derive(Entity)]
#[entity(pk = "a, b", name = "Strict", format = "sealed", prefix = "s", strict)]
struct Strict {
    a: i32,
    #[entity(expose_key)]
    b: i32,
}

fn main() {}
