use encoded_id::Entity;

type Key = i64;

#[derive(Entity, serde::Serialize)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme<'a, T> {
    #[serde(skip_serializing_if = "is_new")]
    id: Key,
    data: &'a T,
}

fn is_new(key: &Key) -> bool {
    *key == 0
}

fn main() {}
