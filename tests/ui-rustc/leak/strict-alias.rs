use encoded_id::{Entity, Id};

type Key = i32;
type SchemeId = Id<Scheme>;

#[derive(Entity)]
#[entity(pk = "id", name = "Address", strict)]
struct Address {
    id: Key,
    scheme_ids: Vec<Key>,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", strict)]
struct Scheme {
    id: SchemeId,
    parent_id: Option<SchemeId>,
}

fn main() {}
