use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Development", accept(format = "global"))]
struct Development {
    id: i64,
}

fn main() {}
