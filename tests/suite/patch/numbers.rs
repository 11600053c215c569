//! Numbers, which serde_json's `arbitrary_precision` keeps as text. CI runs these with it too.

use encoded_id::patch::{self, ErrorKind};
use encoded_id::{Entity, Id};
use serde::{Deserialize, Serialize};
use serde_json::{Number, Value};

use super::{fails, patched};
use crate::id;

#[derive(Entity, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[entity(pk = "id", name = "Quote")]
struct Quote {
    id: Id<Self>,
    price: Number,
    #[entity(read_only)]
    rate: f64,
}

fn quote(price: &str) -> Quote {
    Quote { id: id(1), price: price.parse().unwrap(), rate: 0.1 }
}

fn merged(mut quote: Quote, patch: &str) -> Quote {
    patch::merge(&mut quote, &patch.parse::<Value>().unwrap()).unwrap();
    quote
}

#[test]
fn a_merge_keeps_every_digit_that_serde_json_does() {
    for (old, new) in [
        ("1000.000000000000000001", "1000.000000000000000009"),
        ("1000.0", "1000.000000000000000009"),
        ("9007199254740992.0", "9007199254740993"),
    ] {
        assert_eq!(merged(quote(old), &format!(r#"{{"price":{new}}}"#)), quote(new));
        if quote(old) != quote(new) {
            fails(&quote(old), &format!("test /price {new}"), ErrorKind::TestFailed);
        }
    }
}

#[test]
fn a_number_may_come_back_in_another_spelling() {
    for rate in ["0.10", "1e-1", "0.10000000000000001"] {
        assert_eq!(merged(quote("1"), &format!(r#"{{"rate":{rate}}}"#)), quote("1"));
    }
    assert_eq!(patched(quote("2.0"), "test /rate 0.10; test /price 2"), quote("2.0"));
    assert_eq!(patched(quote("2"), "test /price 2.0"), quote("2"));
    fails(&quote("2.0"), "test /price 2.5", ErrorKind::TestFailed);
}

#[test]
fn the_same_digits_in_another_order_are_another_number() {
    /// Has no `==`, and reads back as another value.
    #[derive(Serialize, Deserialize)]
    struct Counter {
        label: String,
        #[serde(skip_deserializing, default = "twenty_one")]
        hits: i32,
    }
    fn twenty_one() -> i32 {
        21
    }
    #[derive(Entity, Serialize, Deserialize)]
    #[entity(pk = "id", name = "Page")]
    struct Page {
        id: Id<Self>,
        counter: Counter,
    }
    let mut page = Page { id: id(1), counter: Counter { label: String::new(), hits: 12 } };
    let error =
        patch::apply(&mut page, &super::parse(r#"replace /counter/label "a""#)).unwrap_err();
    assert_eq!((error.kind(), page.counter.hits), (ErrorKind::Unsupported, 12));
}
