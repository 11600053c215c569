use encoded_id::Entity;

#[derive(Entity)]
#[entity(name = "A", accept(format = "hashids", min_length = 6))]
enum Xor {}

#[derive(Entity)]
#[entity(name = "B", format = "hashids", accept(format = "raw"))]
enum Raw {}

#[derive(Entity)]
#[entity(name = "C", format = "hashids", salt = "new", accept(salt = "old"))]
enum Salts {}

#[derive(Entity)]
#[entity(name = "D", format = "sqids", accept(format = "hashids"))]
enum Sqids {}

#[derive(Entity)]
#[entity(name = "E", format = "sealed", prefix = "e", caseless)]
#[entity(accept(format = "hashids", prefix = "E", min_length = 14))]
enum Caseless {}

fn main() {}
