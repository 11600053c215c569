use encoded_id::{Entity, Id, Ref};

#[derive(Entity)]
#[entity(pk = "shceme_id", name = "Scheme", paded, prefix = "sch")]
struct Scheme {
    scheme_id: i64,
    parent: Option<Ref<Scheme>>,
}

#[derive(Entity)]
#[entity(pk = "id")]
struct Address {
    id: Id<Address>,
}

fn main() {
    let scheme = Scheme { scheme_id: 42, parent: None };
    let key: i64 = scheme.db_id();
    let _: Id<Scheme> = Id::from_db_id(key);
    let _ = "II_vVw".parse::<Id<Address>>().map(|id| Address { id }.id().to_string());
}
