use encoded_id::Id;

struct Scheme;

fn open(_: Id<Scheme>) {}

fn main() {}
