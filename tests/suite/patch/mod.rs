mod limits;
mod rules;
mod serde_attributes;

use encoded_id::patch::Patch;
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
