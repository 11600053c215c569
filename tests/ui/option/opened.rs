use encoded_id::Entity;
use serde::Serialize;

#[derive(Entity)]
#[entity(pk = "id", name = "Open")]
struct Open {
    id: i32,
    #[entity(writable, filterable)]
    name: String,
}

#[derive(Entity, Serialize)]
#[entity(pk = "id", name = "Closed", read_only, no_filter)]
struct Closed {
    #[entity(writable)]
    id: encoded_id::Id<Closed>,
    #[entity(writable, read_only)]
    name: String,
    #[entity(writable, filterable)]
    #[serde(skip)]
    hash: String,
}

#[derive(Entity)]
#[entity(name = "Marker", key = "i32", read_only)]
enum Marker {}

fn main() {}
