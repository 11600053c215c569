use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
enum Scheme {
    Open { id: i32 },
}

fn main() {}
