use encoded_id::{AnyId, Entity, Id};

#[derive(Entity)]
#[entity(pk = "id", name = "Article", max_key = 1_000_000)]
struct Article {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Post", max_key = 1_000_000)]
struct Post {
    id: i32,
}

#[derive(AnyId)]
enum Node {
    Article(Id<Article>),
    Post(Id<Post>),
}

fn main() {}
