use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "xro", key = "u8", columns = "Pascal")]
struct Scheme {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", zero_point = 0x1_0000_0000, max_key = 0x1_0000_0000_0000_0000, crate = "ids")]
struct Address {
    id: i32,
}

fn main() {}
