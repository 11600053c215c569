use encoded_id::Entity;

struct PostId(i32);

#[derive(Entity)]
#[entity(pk = "id", ids_of = "PostId")]
struct Post {
    id: PostId,
}

fn main() {}
