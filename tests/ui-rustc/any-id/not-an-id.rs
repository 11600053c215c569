use encoded_id::AnyId;

#[derive(AnyId)]
enum Node {
    Scheme(i32),
}

fn main() {}
