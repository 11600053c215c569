use encoded_id::{Entity, Id};

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Address")]
struct Address {
    id: i32,
}

fn open(_: Id<Scheme>) {}

fn main() {
    open(Address { id: 1 }.id());
}
