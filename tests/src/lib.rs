//! What the test packages share.

pub mod awkward;
pub mod converted;
pub mod model;
pub mod parsed;
pub mod service;
pub mod wrapped;

use std::path::Path;

use encoded_id::{Entity, ErrorKind, Id, Keyring};

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn id<E: Entity>(key: impl Into<E::Key>) -> Id<E> {
    Id::from_db_id(key.into())
}

#[track_caller]
pub fn both_ways<E: Entity>(key: impl Into<E::Key>, text: &str) {
    let id = id::<E>(key);
    assert_eq!(id.encode(), text);
    assert_eq!(Id::parse(text), Ok(id));
}

#[track_caller]
pub fn refusal<E: Entity>(text: &str) -> ErrorKind {
    Id::<E>::parse(text).unwrap_err().kind()
}

/// Keys of every magnitude, so that narrow and wide ones are both common.
pub fn any_i64(rng: &mut fastrand::Rng) -> i64 {
    rng.i64(..) >> rng.u32(..64)
}

pub fn ring(secrets: &str) -> Keyring {
    secrets.parse().unwrap()
}

/// Declares a struct with the one field `id`, of the given key type, and the given options.
#[macro_export]
macro_rules! entity {
    ($name:ident: $key:ty, $($options:tt)*) => {
        #[derive(encoded_id::Entity)]
        #[entity(pk = "id", $($options)*)]
        pub struct $name {
            pub id: $key,
        }
    };
}

/// Declares a marker with the given `key` and options.
#[macro_export]
macro_rules! marker {
    ($name:ident: $key:tt, $($options:tt)*) => {
        #[derive(encoded_id::Entity)]
        #[entity(key = $key, $($options)*)]
        pub enum $name {}
    };
}

/// The rows of a file of tab-separated vectors, without its header.
pub fn rows<const N: usize>(tsv: &str) -> Vec<[&str; N]> {
    let rows: Vec<_> = tsv
        .lines()
        .skip(1)
        .map(|line| line.split('\t').collect::<Vec<_>>().try_into().unwrap())
        .collect();
    assert!(!rows.is_empty());
    rows
}

pub const XOR: &str = include_str!("../vectors/xor.tsv");
pub const XOR_WIDE: &str = include_str!("../vectors/xor-wide.tsv");
pub const SEALED: &str = include_str!("../vectors/sealed.tsv");

/// The secret of the documented examples.
pub const SECRET: &str = "000102030405060708090a0b0c0d0e0f";
pub const OTHER_SECRET: &str = "f0e1d2c3b4a5968778695a4b3c2d1e0f";

/// An entity with no type, from the options of an attribute.
#[track_caller]
pub fn entry(options: &str) -> encoded_id::catalog::Entry {
    options.parse().unwrap()
}

#[track_caller]
pub fn is_pair(entry: encoded_id::catalog::Entry, key: &str, text: &str) {
    let key = entry.parse_key(key).unwrap();
    assert_eq!(entry.encode(&key).unwrap(), text);
    assert_eq!(entry.decode(text).unwrap(), (key, None));
}

/// Options that are not empty, each after a comma. `min_length` and `lead` are numbers.
pub fn options(options: &[(&str, &str)]) -> String {
    let option = |&(name, value): &(&str, &str)| match name {
        _ if value.is_empty() => String::new(),
        "min_length" | "lead" => format!(", {name} = {value}"),
        _ => format!(", {name} = \"{}\"", value.replace('\\', "\\\\").replace('"', "\\\"")),
    };
    options.iter().map(option).collect()
}
