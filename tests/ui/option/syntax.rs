use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id" name = "Scheme", "padded")]
struct Scheme {
    id: i32,
}

fn main() {}
