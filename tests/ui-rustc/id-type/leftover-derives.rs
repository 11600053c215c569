use encoded_id::Entity;

#[derive(Entity, Debug)]
#[entity(name = "Post")]
struct PostId(i32);

#[derive(Entity, serde::Serialize, serde::Deserialize)]
#[entity(name = "User")]
struct UserId(i32);

fn main() {}
