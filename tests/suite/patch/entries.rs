//! An id that names a map's entry is read as any other id is.

use std::collections::BTreeMap;

use encoded_id::patch::{self, ErrorKind};
use encoded_id::{Entity, Id};
use encoded_id_tests::{SECRET, entity, ring};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{fails, not_rewritten, parse, patched};
use crate::id;

entity!(Product: i32, name = "Product", format = "sealed", prefix = "prod", caseless, accept(format = "raw"));

#[derive(Entity, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[entity(pk = "id", name = "Cart")]
struct Cart {
    id: Id<Self>,
    qty: BTreeMap<Id<Product>, i32>,
    saved: Vec<BTreeMap<Id<Product>, i32>>,
}

fn cart(quantity: Option<i32>) -> Cart {
    Cart { id: id(1), qty: quantity.map(|n| (id(7), n)).into_iter().collect(), saved: vec![] }
}

/// The current id of product 7, and its other spellings.
fn spellings() -> (String, [String; 2]) {
    let current = id::<Product>(7).to_string();
    let upper = format!("prod_{}", current["prod_".len()..].to_uppercase());
    (current, [upper, "7".into()])
}

#[test]
fn any_spelling_finds_the_entry() {
    let _guard = ring(SECRET).enter();
    let (current, others) = spellings();
    for other in others {
        for quantity in [None, Some(3)] {
            let mut merged = cart(Some(1));
            patch::merge(&mut merged, &json!({ "qty": { &other: quantity } })).unwrap();
            assert_eq!(merged, cart(quantity));
        }
        for (patch, quantity) in [
            ("remove /qty/@", None),
            ("test /qty/@ 1; replace /qty/@ 3", Some(3)),
            ("add /qty/@ 3", Some(3)),
            (r#"test /qty {"@":1}; replace /qty {"@":3}"#, Some(3)),
        ] {
            assert_eq!(patched(cart(Some(1)), &patch.replace('@', &other)), cart(quantity));
            let rewritten = patch::rewrite::<Cart>(&parse(&patch.replace('@', &other)));
            assert_eq!(rewritten, Ok(parse(&patch.replace('@', &current))));
        }
    }
}

#[test]
fn two_spellings_in_one_object_are_an_error() {
    let _guard = ring(SECRET).enter();
    let twice = json!({ spellings().0: 2, "7": 3 });
    for patch in [format!("replace /qty {twice}"), format!("replace /saved [{twice}]")] {
        fails(&cart(None), &patch, ErrorKind::InvalidPath);
        not_rewritten::<Cart>(&patch, ErrorKind::InvalidPath);
    }
    let error = patch::merge(&mut cart(None), &json!({ "qty": twice })).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::InvalidPath, Some("/qty")));
}

#[test]
fn a_name_that_is_no_id_is_an_error() {
    let _guard = ring(SECRET).enter();
    fails(&cart(None), "remove /qty/prod_x", ErrorKind::InvalidId);
    not_rewritten::<Cart>("remove /qty/prod_x", ErrorKind::Unsupported);
    let error = patch::merge(&mut cart(None), &json!({ "qty": { "prod_x": null } })).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidId);
}
