use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", prefix = "sch", url_safe)]
struct Scheme {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "raw", padded)]
struct Raw {
    id: i32,
}

fn main() {}
