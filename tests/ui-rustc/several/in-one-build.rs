use encoded_id::Entity;

#[derive(Entity, serde::Serialize)]
#[entity(pk = "id")]
struct Scheme {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Development", accept(name = "Scheme"))]
struct Development {
    id: i32,
}

fn main() {}
