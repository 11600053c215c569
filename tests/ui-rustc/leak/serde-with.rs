use encoded_id::Entity;
use serde_with::{DisplayFromStr, serde_as};

#[serde_as]
#[derive(Entity, serde::Serialize)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    #[serde_as(as = "DisplayFromStr")]
    id: i64,
}

fn main() {}
