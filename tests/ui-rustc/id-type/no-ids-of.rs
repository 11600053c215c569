use encoded_id::Entity;

#[derive(Entity)]
#[entity(name = "Post")]
struct PostId(i32);

#[derive(Entity)]
#[entity(pk = "id", name = "Post")]
struct Post {
    id: PostId,
}

fn main() {}
