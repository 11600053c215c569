use encoded_id::{AnyId, Entity, Id};

#[derive(AnyId)]
enum Empty {}

#[derive(AnyId)]
enum Generic<E: Entity> {
    Row(Id<E>),
}

fn main() {}
