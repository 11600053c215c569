//! No patch panics, half applies, changes what is fixed, or copies out what is hidden.

#![no_main]

use encoded_id::patch::{self, Patch};
use encoded_id_tests::model::{Scheme, scheme};
use libfuzzer_sys::fuzz_target;
use serde_json::json;

const OPS: [&str; 6] = ["add", "remove", "replace", "move", "copy", "test"];

// A line is an operation's number, a path, and a path or a value; far more of these are patches
// than of random JSON.
fuzz_target!(|text: &str| {
    let operations = text.lines().filter_map(|line| {
        let mut words = line.splitn(3, ' ');
        let op = OPS[words.next()?.parse::<usize>().ok()? % OPS.len()];
        let (path, last) = (words.next()?, words.next().unwrap_or_default());
        Some(json!({ "op": op, "path": path, "from": last, "value": last.parse::<serde_json::Value>().ok() }))
    });
    let Ok(patch) = serde_json::from_value::<Patch>(operations.collect()) else { return };

    let (before, mut after) = (scheme(), scheme());
    let rewritten = patch::rewrite::<Scheme>(&patch);
    if patch::apply(&mut after, &patch).is_err() {
        return assert_eq!(after, before);
    }
    assert!(rewritten.is_ok());
    let fixed = |scheme: &Scheme| {
        (
            scheme.scheme_id,
            scheme.created.clone(),
            scheme.password_hash.clone(),
            scheme.extra.clone(),
        )
    };
    assert_eq!(fixed(&after), fixed(&before));
    assert!(after.office_id.get().is_none_or(|office| Some(office) == before.office_id.get()));
    assert!(
        text.contains(['$', '\\']) || !json!(after).to_string().contains(&before.password_hash)
    );
});
