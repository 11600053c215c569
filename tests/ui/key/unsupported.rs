use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    id: f64,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct Optional {
    id: Option<i32>,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct Borrowed {
    id: &'static str,
}

fn main() {}
