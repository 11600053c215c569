use encoded_id::{Entity, Id};

#[derive(Entity)]
#[entity(name = "Post")]
struct PostId(Option<i32>);

#[derive(Entity)]
#[entity(name = "Draft")]
struct DraftId(Id<PostId>);

#[derive(Entity)]
#[entity(name = "Any")]
struct AnyKey<K>(K);

fn main() {}
