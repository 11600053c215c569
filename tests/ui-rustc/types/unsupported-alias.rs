use encoded_id::Entity;

type Price = f64;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    id: Price,
}

fn main() {
    let _ = Scheme { id: 1.0 }.id().to_string();
}
