#[derive(ids::Entity)]
#[entity(pk = "id", name = "Scheme", crate = "ids")]
struct Scheme {
    id: i32,
}

fn main() {}
