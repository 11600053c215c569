use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Address")]
struct Address {
    id: i32,
}

#[derive(Entity, serde::Serialize)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    #[serde(with = "encoded_id::As::<Address>")]
    id: i32,
}

fn main() {}
