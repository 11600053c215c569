use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", zero_point = 0x8756_a6dc)]
struct Development {
    id: i32,
}

fn main() {}
