use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "sheme_id", name = "Scheme")]
struct Scheme {
    scheme_id: i32,
    title: String,
}

fn main() {}
