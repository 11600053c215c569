use encoded_id::Entity;

#[derive(Entity, serde::Serialize)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    #[serde(skip)]
    id: i32,
    #[serde(with = "encoded_id::As::<Scheme>")]
    parent: i64,
}

fn main() {}
