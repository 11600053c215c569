use encoded_id::AnyId;

#[derive(AnyId)]
struct NotAnEnum;

#[derive(AnyId)]
enum Node {
    Nothing,
    Pair(i32, i32),
}

fn main() {}
