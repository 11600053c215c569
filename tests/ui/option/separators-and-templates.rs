use encoded_id::Entity;

#[derive(Entity)]
#[entity(name = "A", format = "sqids", separator = "-")]
enum NoPrefix {}

#[derive(Entity)]
#[entity(name = "B", format = "hashids", seps = "aa", prefix = "-b", separator = " ")]
enum Invalid {}

#[derive(Entity)]
#[entity(name = "C", format = "hashids", seps = "0123456789abcde", accept(alphabet = "0123456789abcdef"))]
enum NoDigitsLeft {}

#[derive(Entity)]
#[entity(name = "D", format = "global", template = "User:", accept(template = "{}:{}"))]
enum NoPlaceForTheKey {}

fn main() {}
