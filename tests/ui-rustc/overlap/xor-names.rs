use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Development", accept(name = "Scheme"))]
struct Development {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Post", max_key = 524_288, accept(name = "Article"))]
struct Post {
    id: i32,
}

fn main() {}
