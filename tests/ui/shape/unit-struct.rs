use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme;

fn main() {}
