use encoded_id::Entity;

type Code = String;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    id: Code,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "base64url")]
struct Graph {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", max_key = 32_768)]
struct Small {
    id: i16,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "raw", max_key = 9)]
struct Text {
    id: String,
}

fn main() {}
