use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "sealed", prefix = "aic", accept(format = "global", namespace = "j'?"))]
struct Scheme {
    id: i32,
}

fn main() {}
