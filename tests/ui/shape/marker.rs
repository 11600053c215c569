use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Invoice")]
enum Invoice {}

#[derive(Entity)]
enum Bare {}

fn main() {}
