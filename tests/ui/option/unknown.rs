use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", nmae = "Scheme", colour = "red")]
struct Scheme {
    id: i32,
    #[entity(readonly)]
    title: String,
}

fn main() {}
