use encoded_id::Entity;

#[derive(Entity)]
struct BareId(i32);

#[derive(Entity)]
#[entity(pk = "0", name = "Post", key = "i64")]
struct PostId(i32);

#[derive(Entity)]
#[entity(name = "User")]
struct UserId(#[entity(read_only)] i32);

fn main() {
    let _ = format!("{} {:?} {}", BareId(1), PostId(1), UserId(1));
}
