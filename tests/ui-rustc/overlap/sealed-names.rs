use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Development", format = "sealed", prefix = "sch", accept(name = "Scheme"))]
struct Development {
    id: i32,
}

fn main() {}
