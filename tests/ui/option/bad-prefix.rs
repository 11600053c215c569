use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "sealed", prefix = "Sch")]
struct Upper {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "sealed", prefix = "1st")]
struct Digit {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "sealed", prefix = "a_b")]
struct Underscore {
    id: i32,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Scheme", format = "sealed", prefix = "abcdefghijklmnopq")]
struct Long {
    id: i32,
}

fn main() {}
