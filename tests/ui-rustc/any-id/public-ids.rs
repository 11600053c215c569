use encoded_id::{AnyId, Entity, Id};

#[derive(Entity)]
#[entity(name = "User")]
enum User {}

#[derive(Entity)]
#[entity(name = "Post", max_key = 1000)]
enum Post {}

#[derive(Entity)]
#[entity(name = "Tag", key = "String", format = "raw")]
enum Tag {}

#[derive(AnyId)]
#[entity(public_ids)]
enum Target {
    User(Id<User>),
    Post(Id<Post>),
    Tag(Id<Tag>),
}

fn main() {}
