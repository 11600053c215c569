use encoded_id::Entity;

#[derive(Entity)]
#[entity(name = "Scheme")]
struct Scheme(i32, i32, i32, i32, i32);

fn main() {}
