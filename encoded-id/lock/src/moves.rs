//! Matches the structs of a record with those of a build, where they may have moved or been
//! renamed.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::mismatch::{other_pk, swapped_names};
use crate::model::{FoundEntity, LockedStruct, Record};

/// Records by entity name. After a merge conflict, a name can have a record from each side.
pub(crate) type RecordsByName<'a> = BTreeMap<&'a str, Vec<&'a Record>>;

/// Scores how alike two structs' paths are: 0 if the struct names differ, and otherwise more for
/// each module name that they share.
fn path_similarity(a: &LockedStruct, b: &LockedStruct) -> usize {
    let ((a_module, a_name), (b_module, b_name)) = (a.split(), b.split());
    let is_shared = |part: &&str| b_module.split("::").any(|other| other == *part);
    if a.is(b) {
        usize::MAX
    } else if a_name == b_name {
        1 + a_module.split("::").filter(is_shared).count()
    } else {
        0
    }
}

/// Pairs an entity's recorded `structs` with its `new_structs`, the most similar paths first.
pub(crate) fn pair_structs<'a>(
    structs: &'a [LockedStruct],
    new_structs: &[&'a FoundEntity],
) -> Vec<(&'a LockedStruct, &'a FoundEntity)> {
    let pairs = structs.iter().flat_map(|old| new_structs.iter().map(move |&new| (old, new)));
    let mut pairs: Vec<_> = pairs.collect();
    // With `cfg`, one struct can have a different pk in each build, so an equal pk breaks a tie.
    pairs.sort_by_key(|(old, new)| {
        Reverse((path_similarity(old, &new.item), old.pk == new.item.pk))
    });
    let mut chosen = Vec::<(&LockedStruct, &FoundEntity)>::new();
    for (old, new) in pairs {
        if !chosen.iter().any(|(was, is)| *was == old || is.item == new.item) {
            chosen.push((old, new));
        }
    }
    chosen
}

/// The error if the ids of `name` are still read, but would find other rows: a struct has another
/// pk, or two structs have swapped their attributes.
pub(crate) fn wrong_rows(
    name: &str,
    record: &Record,
    new_structs: &[&FoundEntity],
    found: &[FoundEntity],
    records: &RecordsByName,
) -> Option<String> {
    let swapped = record.structs.iter().find_map(|old| {
        let best =
            new_structs.iter().map(|new_struct| path_similarity(old, &new_struct.item)).max()?;
        // `other` is taken for `old` if it resembles `old` more than any of `new_structs` does, and
        // more than it resembles the structs of its own record.
        let is_old = |other: &&FoundEntity| {
            let similarity = path_similarity(old, &other.item);
            similarity > best
                && records.get(other.declaration.name()).is_some_and(|own| {
                    let mut structs = own.iter().flat_map(|own| &own.structs);
                    structs.all(|own| path_similarity(own, &other.item) < similarity)
                })
        };
        let other = (best < usize::MAX).then(|| found.iter().find(is_old))??;
        Some(swapped_names(name, old, other).at(other))
    });
    swapped.or_else(|| changed_pk(name, &record.structs, new_structs))
}

/// The error if one of the `structs` of `name` now takes its keys from another field.
pub(crate) fn changed_pk(
    name: &str,
    structs: &[LockedStruct],
    new_structs: &[&FoundEntity],
) -> Option<String> {
    pair_structs(structs, new_structs).into_iter().find_map(|(old, new)| {
        // Only some builds may have the old field.
        let mut builds = new_structs.iter().filter(|new_struct| new_struct.item == new.item);
        builds.find_map(|new| Some(other_pk(name, old, new)?.at(new)))
    })
}
