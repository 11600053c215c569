use encoded_id::Entity;

#[derive(Entity)]
#[entity(name = "Capped", format = "raw", max_key = 100)]
struct CappedId(i32, i32);

#[derive(Entity)]
#[entity(name = "Default")]
struct DefaultId(i32, i32);

#[derive(Entity)]
#[entity(name = "Text", format = "sqids")]
struct TextId(i32, String);

#[derive(Entity)]
#[entity(name = "Early", format = "global")]
struct EarlyId(String, i32);

#[derive(Entity)]
#[entity(name = "Joined", format = "raw", template = "line-{}{}")]
struct JoinedId(i32, i32);

#[derive(Entity)]
#[entity(name = "Short", format = "raw", template = "line-{}")]
struct ShortId(i32, i32);

#[derive(Entity)]
#[entity(name = "Spoken", key = "String", format = "sealed", prefix = "s", caseless)]
#[entity(accept(format = "sealed", prefix = "s"))]
enum Spoken {}

fn main() {}
