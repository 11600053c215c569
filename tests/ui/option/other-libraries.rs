use encoded_id::Entity;

#[derive(Entity)]
#[entity(name = "A", format = "hashids", alphabet = "abcdefghabcdefgh", min_length = 5_000)]
enum Hashids {}

#[derive(Entity)]
#[entity(name = "B", format = "sqids", alphabet = "abcé", min_length = 256, lead = 1)]
enum Sqids {}

#[derive(Entity)]
#[entity(name = "C", key = "Uuid", format = "typeid", prefix = "user2")]
enum TypeId {}

fn main() {}
