use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
#[entity(pk = "id")]
struct Scheme {
    id: i32,
}

fn main() {}
