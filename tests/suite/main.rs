mod any_id;
mod batch;
mod compile_errors;
mod damage;
mod everywhere;
mod filter;
mod hashids;
mod hygiene;
mod layers;
mod lock;
mod manual;
mod marker;
mod migration;
mod npm;
mod outside;
mod overlap;
mod patch;
mod real_input;
mod reference;
mod sealed;
mod serde_formats;
mod serde_ids;
mod serde_with;
mod sqids;
mod strings;
mod typeid;
mod xor;

use encoded_id::{Entity, ErrorKind, Id};
use encoded_id_tests::{any_i64, id};

#[track_caller]
fn both_ways<E: Entity>(key: impl Into<E::Key>, text: &str) {
    let id = id::<E>(key);
    assert_eq!(id.encode(), text);
    assert_eq!(Id::parse(text), Ok(id));
}

#[track_caller]
fn refusal<E: Entity>(text: &str) -> ErrorKind {
    Id::<E>::parse(text).unwrap_err().kind()
}
