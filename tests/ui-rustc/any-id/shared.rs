use encoded_id::{AnyId, Entity, Id};

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "sealed", prefix = "s")]
struct Scheme {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct Development {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Site", namespace = "Scheme")]
struct Site {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Shop", format = "sealed", prefix = "s")]
struct Shop {
    id: i32,
}

#[derive(AnyId)]
enum Node {
    Scheme(Id<Scheme>),
    Development(Id<Development>),
    Site(Id<Site>),
    Shop(Id<Shop>),
}

fn main() {}
