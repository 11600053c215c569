use encoded_id::{Entity, Id};

#[derive(Entity)]
#[entity(name = "Post")]
struct PostId(i32);

#[derive(Entity)]
#[entity(name = "User")]
struct UserId(i32);

#[derive(Entity)]
#[entity(pk = "id", ids_of = "PostId")]
struct Post {
    id: UserId,
}

#[derive(Entity)]
#[entity(pk = "id", ids_of = "PostId")]
struct Draft {
    id: Id<UserId>,
}

fn main() {}
