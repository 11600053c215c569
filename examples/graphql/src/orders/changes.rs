//! The update that writes only what changed, so that it keeps what other programs wrote.

use mongodb::bson::{Bson, Document, doc};

/// `None` if nothing changed.
pub fn update(before: &Document, after: &Document) -> Option<Document> {
    let (mut set, mut unset) = (Document::new(), Document::new());
    compare("", before, after, &mut set, &mut unset);
    (!set.is_empty() || !unset.is_empty()).then(|| doc! { "$set": set, "$unset": unset })
}

fn compare(
    path: &str,
    before: &Document,
    after: &Document,
    set: &mut Document,
    unset: &mut Document,
) {
    for name in before.keys().filter(|name| !after.contains_key(name)) {
        unset.insert(format!("{path}{name}"), true);
    }
    for (name, value) in after {
        match (before.get(name), value) {
            (Some(old), new) if old == new => {}
            (Some(Bson::Document(old)), Bson::Document(new))
                if fits_paths(old) && fits_paths(new) =>
            {
                compare(&format!("{path}{name}."), old, new, set, unset);
            }
            _ => drop(set.insert(format!("{path}{name}"), value)),
        }
    }
}

/// A client chooses the names in a map. In a path, MongoDB would take some for syntax.
fn fits_paths(document: &Document) -> bool {
    document.keys().all(|name| !name.is_empty() && !name.contains(['.', '$']))
}

#[test]
fn only_changes_are_written_and_no_name_becomes_a_path() {
    let before = doc! { "a": { "b": 1, "c": 1, "d": 1 }, "map": {}, "same": [1] };
    let after = doc! { "a": { "b": 1, "c": 2 }, "map": { "x.y": 1 }, "same": [1] };
    let expected = doc! { "$set": { "a.c": 2, "map": { "x.y": 1 } }, "$unset": { "a.d": true } };
    assert_eq!(update(&before, &after), Some(expected));
    assert_eq!(update(&before, &before), None);
}
