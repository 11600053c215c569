use encoded_id::{Entity, Id};

#[derive(Entity)]
#[entity(pk = "team_id,", name = "One", format = "raw")]
struct One {
    team_id: i32,
}

#[derive(Entity)]
#[entity(pk = "a, b, c, d, e", name = "Five", format = "raw")]
struct Five {
    a: i32,
    b: i32,
    c: i32,
    d: i32,
    e: i32,
}

#[derive(Entity)]
#[entity(pk = "team_id, team_id", name = "Repeated", format = "raw")]
struct Repeated {
    team_id: i32,
}

#[derive(Entity)]
#[entity(pk = "team_id, usr_id", name = "Misspelt", format = "raw")]
struct Misspelt {
    team_id: i32,
    user_id: i32,
}

#[derive(Entity)]
#[entity(pk = ["team_id", "user_id"], name = "InList", format = "raw")]
struct InList {
    team_id: i32,
    user_id: i32,
}

#[derive(Entity)]
#[entity(pk = "team_id", pk = "user_id", name = "Twice", format = "raw")]
struct Twice {
    team_id: i32,
    user_id: i32,
}

#[derive(Entity)]
#[entity(pk = "a, b, c", name = "Parts", format = "raw", key = "(i32, i32, i32)")]
struct Parts {
    a: Option<i32>,
    b: f64,
    c: Id<Self>,
}

#[derive(Entity)]
#[entity(pk = "id", name = "OneField", format = "raw")]
struct OneField {
    id: (i32, i32),
}

fn main() {}
