//! Filters and patches at their usual size and at ten and a hundred times it.

mod common;

use std::hint::black_box;

use encoded_id::odata::{self, Dialect};
use encoded_id::patch::{self, Patch};
use encoded_id::{Entity, Id, Ref};
use serde::{Deserialize, Serialize};
use serde_json::json;

use self::common::Race;

const REPEATS: usize = 50;

#[derive(Clone, Entity, Serialize, Deserialize)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    id: Id<Self>,
    name: String,
    parent: Option<Ref<Self>>,
    phases: Vec<Ref<Self>>,
    nums: Vec<u8>,
}

fn filter(size: usize) -> String {
    vec!["(id eq 'h1am9g' and parent/id in ('h1am3Q','h1am3g') or contains(name,'Yard'))"; size]
        .join(" or ")
}

fn patch(size: usize) -> Patch {
    let operations = [
        json!({ "op": "replace", "path": "/name", "value": "Dock Yard" }),
        json!({ "op": "replace", "path": "/parent/name", "value": "Harbour" }),
        json!({ "op": "replace", "path": "/parent/id", "value": "h1am3Q" }),
        json!({ "op": "add", "path": "/phases/-", "value": { "id": "h1am3g" } }),
        json!({ "op": "test", "path": "/id", "value": "h1am9g" }),
    ];
    serde_json::from_value(
        operations.iter().cycle().take(size * operations.len()).cloned().collect(),
    )
    .unwrap()
}

/// A long list, and then removals from its front: 800,000 and 9,999 at the largest size.
fn shifting(size: usize) -> Patch {
    let list = json!({ "op": "add", "path": "/nums", "value": vec![0; 8_000 * size] });
    let removals = vec![json!({ "op": "remove", "path": "/nums/0" }); 100 * size - 1];
    serde_json::from_value([list].into_iter().chain(removals).collect()).unwrap()
}

fn scaling<T, R>(title: &str, repeats: usize, input: fn(usize) -> T, operation: impl Fn(&T) -> R) {
    let sizes = [("usual", 1), ("10 times", 10), ("100 times", 100)];
    let operation = &operation;
    let race = sizes.into_iter().fold(Race::new(title, repeats), |race, (name, size)| {
        let input = input(size);
        race.job(name, move || {
            (0..repeats).for_each(|_| drop(black_box(operation(black_box(&input)))))
        })
    });
    race.run();
}

fn main() {
    let scheme = Scheme {
        id: Id::from_db_id(42),
        name: String::new(),
        parent: None,
        phases: Vec::new(),
        nums: Vec::new(),
    };
    scaling("rewrite_filter", REPEATS, filter, |filter| {
        odata::rewrite_filter::<Scheme>(filter).unwrap()
    });
    scaling("filter_to_sql", REPEATS, filter, |filter| {
        odata::filter_to_sql::<Scheme>(filter, Dialect::Postgres).unwrap()
    });
    scaling("patch::rewrite", REPEATS, patch, |patch| patch::rewrite::<Scheme>(patch).unwrap());
    scaling("patch::apply", REPEATS, patch, |patch| {
        patch::apply(&mut scheme.clone(), patch).unwrap()
    });
    scaling("patch::apply, shifting", 1, shifting, |patch| {
        patch::apply(&mut scheme.clone(), patch)
    });
}
