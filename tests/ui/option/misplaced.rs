use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", read_only, rollback, accept(key = "i32"))]
struct Scheme {
    #[entity(pk)]
    id: i32,
}

fn main() {}
