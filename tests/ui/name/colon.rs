use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "crm:Scheme")]
struct Scheme {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Address", namespace = "a:b")]
struct Address {
    id: i32,
}

fn main() {}
