use encoded_id::Entity;

#[derive(Entity)]
#[entity(name = "Post")]
struct PostId(i32);

#[derive(Entity)]
#[entity(name = "Draft")]
struct DraftId(PostId);

fn main() {}
