use encoded_id::Entity;

#[derive(Entity)]
struct Scheme {
    scheme_id: i32,
}

fn main() {}
