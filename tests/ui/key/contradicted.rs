use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", key = "i64")]
struct Scheme {
    id: i32,
}

fn main() {}
