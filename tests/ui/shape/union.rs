use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme")]
union Scheme {
    id: i32,
}

fn main() {}
