use encoded_id::Entity;

#[derive(Entity)]
#[entity(pk = "team_id, user_id", name = "InString")]
struct InString {
    team_id: i32,
    user_id: i32,
}

#[derive(Entity)]
#[entity(pk = ["team_id", "user_id"], name = "InList")]
struct InList {
    team_id: i32,
    user_id: i32,
}

#[derive(Entity)]
#[entity(pk = "team_id", pk = "user_id", name = "Twice")]
struct Twice {
    team_id: i32,
    user_id: i32,
}

fn main() {}
