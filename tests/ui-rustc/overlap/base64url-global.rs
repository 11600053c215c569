use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "base64url", accept(format = "global"))]
struct Scheme {
    id: String,
}

fn main() {}
