use encoded_id::{AnyId, Entity, Id};

#[derive(Entity, serde::Serialize)]
#[entity(pk = "id", name = "Leak", format = "raw", template = "gid://app/Leak/{}")]
struct Leak {
    id: i32,
}

#[derive(Entity)]
#[entity(name = "Moved", format = "global", template = "V{}", accept(template = "V2{}"))]
enum Moved {}

#[derive(Entity)]
#[entity(name = "User", key = "String", format = "global", template = "User{}")]
enum User {}

#[derive(Entity)]
#[entity(name = "UserGroup", format = "global")]
enum UserGroup {}

#[derive(AnyId)]
enum Node {
    User(Id<User>),
    UserGroup(Id<UserGroup>),
}

fn main() {}
