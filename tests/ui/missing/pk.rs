use encoded_id::Entity;

#[derive(Entity)]
#[entity(name = "Scheme")]
struct Scheme {
    scheme_id: i32,
}

fn main() {}
