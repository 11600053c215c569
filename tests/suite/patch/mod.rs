mod annotations;
mod entries;
mod exact;
mod hidden;
mod limits;
mod merge;
mod normalised;
mod numbers;
mod other_rows;
mod property;
mod rewritten;
mod rules;
mod serde_attributes;
mod untouched;
mod wrapped;

use std::fmt::Debug;

use encoded_id::Entity;
use encoded_id::patch::{self, ErrorKind, Patch};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use encoded_id_tests::model::with_ids;

/// Reads `op path [value]` or `op from path`, with `;` between operations.
pub fn parse(text: &str) -> Patch {
    let text = with_ids(text);
    let operations = text.split(';').filter(|text| !text.is_empty()).map(|operation| {
        match *operation.trim().splitn(3, ' ').collect::<Vec<_>>() {
            [op @ ("copy" | "move"), from, path] => json!({ "op": op, "from": from, "path": path }),
            [op, path, value] => json!({ "op": op, "path": path.trim_matches('"'), "value": value.parse::<Value>().unwrap() }),
            [op, path] => json!({ "op": op, "path": path }),
            _ => panic!("not an operation: {operation}"),
        }
    });
    serde_json::from_value(operations.collect()).unwrap()
}

#[track_caller]
pub fn patched<E: Entity + Serialize + DeserializeOwned>(mut entity: E, patch: &str) -> E {
    patch::apply(&mut entity, &parse(patch)).unwrap_or_else(|error| panic!("{patch}: {error}"));
    entity
}

/// Checks that `patch` fails with `kind`, and changes nothing.
#[track_caller]
pub fn fails<E>(entity: &E, patch: &str, kind: ErrorKind)
where
    E: Entity + Serialize + DeserializeOwned + Clone + PartialEq + Debug,
{
    let mut patched = entity.clone();
    let error = patch::apply(&mut patched, &parse(patch)).expect_err(patch);
    assert_eq!((error.kind(), &patched), (kind, entity), "{patch}: {error}");
}

#[track_caller]
pub fn not_rewritten<E: Entity>(patch: &str, kind: ErrorKind) {
    let error = patch::rewrite::<E>(&parse(patch)).expect_err(patch);
    assert_eq!(error.kind(), kind, "{patch}: {error}");
}
