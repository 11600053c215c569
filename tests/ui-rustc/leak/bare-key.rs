use encoded_id::Entity;

#[derive(Entity, serde::Serialize)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    id: i32,
}

fn main() {}
