use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "")]
struct Scheme {
    id: i32,
}

fn main() {}
