use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", accept(format = "raw"))]
struct Scheme {
    id: i64,
}

fn main() {}
