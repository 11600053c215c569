use encoded_id::{Entity, Id};

#[derive(Entity)]
#[entity(name = "Post")]
struct PostId(i32);

#[derive(Entity)]
#[entity(pk = "id", ids_of = "PostId", name = "Post", format = "raw", max_key = 9)]
#[entity(accept(format = "global"))]
struct Post {
    id: Id<Self>,
}

fn main() {}
