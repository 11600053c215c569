use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = id, name = 5, padded = true, max_key = "9", accept)]
struct Scheme {
    id: i32,
}

fn main() {}
