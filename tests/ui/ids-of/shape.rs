use encoded_id::Entity;

#[derive(Entity)]
#[entity(name = "Post")]
struct PostId(i32);

#[derive(Entity)]
#[entity(ids_of = "PostId")]
struct DraftId(i32);

#[derive(Entity)]
#[entity(ids_of = "PostId")]
struct NoKey {
    id: PostId,
}

#[derive(Entity)]
#[entity(pk = "id", ids_of = "PostId")]
struct BareKey {
    id: i32,
}

fn main() {}
