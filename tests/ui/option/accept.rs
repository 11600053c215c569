use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", accept(format = "xor"))]
struct Scheme {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", accept(format = "raw", rollback), accept(format = "global", rollback))]
struct Twice {
    id: i32,
}

fn main() {}
