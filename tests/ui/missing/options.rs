use encoded_id::Entity;

#[derive(Entity)]
#[entity]
struct Scheme {
    id: i32,
}

fn main() {}
