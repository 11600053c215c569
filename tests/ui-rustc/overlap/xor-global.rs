use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", accept(format = "global"))]
struct Scheme {
    id: i64,
}

fn main() {}
