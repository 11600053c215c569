//! `rewrite` lets no client read a stored value that it is not shown.

use std::collections::BTreeMap;

use encoded_id::patch::{self, ErrorKind};
use encoded_id::{Entity, Id};
use encoded_id_tests::awkward::{Masked, mask};
use serde::{Deserialize, Serialize};

use super::{not_rewritten, parse};

#[derive(Serialize, Deserialize)]
struct Hook {
    url: String,
    #[serde(skip_serializing)]
    #[expect(dead_code)]
    secret: String,
}

#[derive(Entity, Serialize, Deserialize)]
#[entity(pk = "id", name = "Wallet")]
struct Wallet {
    id: Id<Self>,
    #[entity(no_filter)]
    #[serde(serialize_with = "mask")]
    card: String,
}

#[derive(Entity, Serialize, Deserialize)]
#[entity(pk = "id", name = "Customer")]
struct Customer {
    id: Id<Self>,
    name: String,
    #[entity(no_filter, read_only)]
    hook: Hook,
    #[entity(no_filter)]
    #[serde(serialize_with = "mask")]
    card: String,
    #[entity(no_filter, read_only)]
    iban: Masked,
    #[entity(no_filter, read_only)]
    #[serde(skip_serializing_if = "str::is_ascii")]
    private: String,
    wallets: BTreeMap<String, Wallet>,

    #[entity(no_filter, read_only)]
    version: i32,
    #[entity(no_filter)]
    counts: BTreeMap<String, (i32, uuid::Uuid)>,
    #[entity(no_filter, read_only)]
    #[serde(skip_serializing_if = "Option::is_none")]
    etag: Option<String>,
    #[entity(no_filter, read_only, visible)]
    shown: Masked,
}

#[test]
fn it_cannot_be_copied_moved_or_tested() {
    for path in ["/hook/secret", "/card", "/iban", "/private", "/wallets/a/card"] {
        for patch in ["copy @ /name", "move @ /name", r#"test @ "guess""#] {
            not_rewritten::<Customer>(&patch.replace('@', path), ErrorKind::UnknownField);
        }
    }
    not_rewritten::<Customer>(r#"test /hook {"url":"","secret":"a"}"#, ErrorKind::UnknownField);
    not_rewritten::<Customer>(r#"test /wallets {"a":{"card":"1"}}"#, ErrorKind::UnknownField);
}

#[test]
fn what_clients_see_can_be() {
    let patch = parse(
        r#"test /version 3; test /counts/a/0 1; test /etag "a"; copy /etag /name; test /shown "a"; replace /card "1""#,
    );
    assert_eq!(patch::rewrite::<Customer>(&patch), Ok(patch));
}
