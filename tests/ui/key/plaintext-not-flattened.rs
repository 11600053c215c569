use encoded_id::{Entity, Plaintext};

#[derive(Entity)]
#[entity(pk = "id", name = "Foo", format = "base64url")]
struct Foo {
    id: Plaintext<Foo>,
}

fn main() {}
