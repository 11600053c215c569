use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id")]
struct Scheme {
    id: i32,
}

fn main() {}
