use ids::{AnyId, Entity, Id};

#[derive(Entity)]
#[entity(crate = "::ids", pk = "id", name = "Scheme", format = "sealed", prefix = "sch")]
struct Scheme {
    id: i32,
}

#[derive(Entity)]
#[entity(crate = "::ids", pk = "id", name = "User", accept(format = "global", namespace = "acme/user"))]
struct User {
    id: i32,
}

#[derive(Entity)]
#[entity(crate = "::ids", pk = "id", name = "Token", format = "raw", key = "Uuid")]
struct Token {
    id: Id<Self>,
}

#[derive(AnyId)]
#[entity(crate = "::ids")]
enum Node {
    User(Id<User>),
}

fn main() {}
