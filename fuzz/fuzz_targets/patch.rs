//! No patch panics, half applies, changes what is fixed, or copies out what is hidden.

#![no_main]

use std::fmt::Debug;

use encoded_id::Entity;
use encoded_id::patch::{self, Patch, PatchOperation};
use encoded_id_tests::awkward::wallet;
use encoded_id_tests::converted::account;
use encoded_id_tests::model::{Scheme, scheme};
use encoded_id_tests::wrapped::deal;
use libfuzzer_sys::fuzz_target;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

const OPS: [&str; 6] = ["add", "remove", "replace", "move", "copy", "test"];

// A line is an operation's number, a path, and a path or a value; far more of these are patches
// than of random JSON. Text that is JSON is a merge patch.
fuzz_target!(|text: &str| {
    let merge = text.parse::<Value>().ok();
    let operations = text.lines().filter_map(|line| {
        let mut words = line.splitn(3, ' ');
        let op = OPS[words.next()?.parse::<usize>().ok()? % OPS.len()];
        let (path, last) = (words.next()?, words.next().unwrap_or_default());
        Some(json!({ "op": op, "path": path, "from": last, "value": last.parse::<Value>().ok() }))
    });
    let Ok(patch) = serde_json::from_value::<Patch>(operations.collect()) else { return };

    let (before, after) = (scheme(), patched(scheme(), &patch, merge.as_ref()));
    assert!(after == before || patch::rewrite::<Scheme>(&patch).is_ok());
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

    let wallet = patched(wallet(), &patch, merge.as_ref());
    assert_eq!(wallet.secret, before.password_hash);
    assert!(wallet.percent <= 100 && wallet.weight.is_finite());
    let account = patched(account(), &patch, merge.as_ref());
    assert_eq!(
        (account.credit, account.owner_id, &account.password_hash),
        (50, 7, &before.password_hash)
    );

    // Every hidden value has a `$`, and no mask ends up in a field unless the patch has one.
    let shown =
        json!([after, wallet, account, patched(deal(), &patch, merge.as_ref())]).to_string();
    assert!(text.contains(['$', '\\']) || !shown.contains('$'));
    let is_copied = patch.iter().any(|operation| matches!(operation, PatchOperation::Copy(_)));
    assert!(is_copied || text.contains(['*', '\\']) || !format!("{wallet:?}").contains('*'));
});

fn patched<E>(mut entity: E, patch: &Patch, merge: Option<&Value>) -> E
where
    E: Entity + Serialize + DeserializeOwned + Clone + PartialEq + Debug,
{
    let before = entity.clone();
    let rewritten = patch::rewrite::<E>(patch).err();
    let applied = match merge {
        Some(merge) => patch::merge(&mut entity, merge).err(),
        None => patch::apply(&mut entity, patch).err(),
    };
    assert!(applied.is_none() || entity == before);
    assert!([rewritten, applied].iter().flatten().all(|error| error.to_string().len() < 2_000));
    entity
}
