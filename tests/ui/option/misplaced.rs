use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", visible, rollback, accept(key = "i32"))]
struct Scheme {
    #[entity(pk)]
    id: i32,
}

fn main() {}
