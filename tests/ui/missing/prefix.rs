use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "sealed")]
struct Scheme {
    id: i32,
}

fn main() {}
