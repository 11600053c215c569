use encoded_id::{Entity, Id};

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", strict)]
struct Scheme {
    id: i64,
    address_id: i32,
    site_manager_ids: Option<Vec<uuid::Uuid>>,
    _id: i32,
    // These are fine.
    parent_id: Option<Id<Self>>,
    stripe_id: String,
    #[entity(expose_key)]
    legacy_id: i32,
    units: i32,
}

fn main() {}
