//! ObjectIds, sealed strings and tuples. `tests/services` has the `ObjectId` types themselves.

mod composite;
mod guards;
mod numbers;
mod sealed;
mod text;

use encoded_id::catalog::{Entry, Key};
use encoded_id_tests::entry;
use serde_json::Value;

fn vectors(jsonl: &str) -> Vec<Value> {
    let rows: Vec<_> = jsonl.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!rows.is_empty());
    rows
}

/// The entity `Line`, with `'` for `"` in its `options`.
fn line(key: &str, options: &str) -> Entry {
    entry(&format!("name = 'Line', key = '{key}', {options}").replace('\'', "\""))
}

fn key_of(entry: Entry, key: &Value) -> Key {
    entry.parse_key(&key.as_str().map_or_else(|| key.to_string(), String::from)).unwrap()
}
