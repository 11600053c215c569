use encoded_id::{Entity, Id};

#[derive(Entity)]
#[entity(name = "Post")]
struct PostId(i32);

#[derive(Entity)]
#[entity(pk = "id", ids_of = PostId)]
struct Unquoted {
    id: PostId,
}

#[derive(Entity)]
#[entity(pk = "id", ids_of = "Post Id")]
struct Malformed {
    id: PostId,
}

#[derive(Entity)]
#[entity(pk = "id", ids_of = "Own")]
struct Own {
    id: Id<Self>,
}

#[derive(Entity)]
#[entity(pk = "id", ids_of = "T")]
struct Generic<T> {
    id: T,
}

fn main() {}
