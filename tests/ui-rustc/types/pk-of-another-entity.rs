use encoded_id::{Entity, Id};

#[derive(Entity)]
#[entity(pk = "id", name = "Address")]
struct Address {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    id: Id<Address>,
}

fn main() {
    let _ = Scheme { id: Id::from_db_id(1) }.id().to_string();
}
