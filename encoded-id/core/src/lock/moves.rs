//! Follows the structs of a record to where a build has them.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::string::String;
use std::vec::Vec;

use super::mismatch::{other_pk, swap};
use super::model::{FoundEntity, LockedStruct, Record};

/// The records of a lock by name. The sides of a merge conflict can give one name two.
pub(super) type RecordsByName<'a> = BTreeMap<&'a str, Vec<&'a Record>>;

/// How much two paths have in common: nothing unless the structs have one name, and then their modules count.
fn likeness(a: &LockedStruct, b: &LockedStruct) -> usize {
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

/// Each of an entity's `structs`, with what it has become among its `heirs`.
pub(super) fn successors<'a>(
    structs: &'a [LockedStruct],
    heirs: &[&'a FoundEntity],
) -> Vec<(&'a LockedStruct, &'a FoundEntity)> {
    let pairs = structs.iter().flat_map(|old| heirs.iter().map(move |&new| (old, new)));
    let mut pairs: Vec<_> = pairs.collect();
    // Under `cfg`, one struct can have a pk for each build.
    pairs.sort_by_key(|(old, new)| Reverse((likeness(old, &new.item), old.pk == new.item.pk)));
    let mut chosen = Vec::<(&LockedStruct, &FoundEntity)>::new();
    for (old, new) in pairs {
        if !chosen.iter().any(|(was, is)| *was == old || is.item == new.item) {
            chosen.push((old, new));
        }
    }
    chosen
}

/// The error if the ids of `name` would find other rows, though `heirs` read them: because a
/// struct has another pk, or because two have swapped their attributes.
pub(super) fn other_rows(
    name: &str,
    record: &Record,
    heirs: &[&FoundEntity],
    found: &[FoundEntity],
    records: &RecordsByName,
) -> Option<String> {
    let swapped = record.structs.iter().find_map(|old| {
        let best = heirs.iter().map(|heir| likeness(old, &heir.item)).max()?;
        // It is more like `old` than any heir is, and than it is like the structs of its own record.
        let is_old = |other: &&FoundEntity| {
            let like = likeness(old, &other.item);
            like > best
                && records.get(other.declaration.name()).is_some_and(|own| {
                    let mut structs = own.iter().flat_map(|own| &own.structs);
                    structs.all(|own| likeness(own, &other.item) < like)
                })
        };
        let other = (best < usize::MAX).then(|| found.iter().find(is_old))??;
        Some(swap(name, old, other).at(other))
    });
    swapped.or_else(|| changed_pk(name, &record.structs, heirs))
}

/// The error if one of the `structs` of `name` now takes its keys from another field.
pub(super) fn changed_pk(
    name: &str,
    structs: &[LockedStruct],
    heirs: &[&FoundEntity],
) -> Option<String> {
    successors(structs, heirs).into_iter().find_map(|(old, new)| {
        // Only some builds may have the old field.
        let mut builds = heirs.iter().filter(|heir| heir.item == new.item);
        builds.find_map(|new| Some(other_pk(name, old, new)?.at(new)))
    })
}
