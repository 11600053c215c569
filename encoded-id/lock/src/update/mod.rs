//! Computes the next lock from the entities that a build found, unless that would break an id.

mod carry;
mod changes;
mod claims;
mod overrides;
mod restore;

use std::collections::{BTreeMap, BTreeSet};

pub use self::overrides::Overrides;
use self::overrides::has;
use crate::declaration::syntax::Quoted;
use crate::mismatch::command;
use crate::model::{FoundEntity, Lock, Record};
use crate::moves::RecordsByName;
use crate::salts;

pub struct Updated {
    pub lock: Lock,
    /// What differs from the old lock, for each entity.
    pub changes: Vec<String>,
    pub warnings: Vec<String>,
}

struct Update<'a> {
    sides: &'a [Lock],
    old: RecordsByName<'a>,
    found: &'a [FoundEntity],
    /// What was found, by entity name.
    groups: BTreeMap<&'a str, Vec<&'a FoundEntity>>,
    /// What was found, by package and path.
    structs: BTreeMap<(&'a str, &'a str), Vec<&'a FoundEntity>>,
    overrides: &'a Overrides,
    /// The lock as it would be if there were no old one.
    built: &'a Lock,
    new: Lock,
    /// The old records that each entity continues. An entity with none is reported as added.
    continued: RecordsByName<'a>,
    changes: Vec<String>,
    errors: Vec<String>,
}

/// The next lock, or every reason why there can be none.
///
/// `old` has no lock, one lock, or the sides of a merge. Each side's ids must still be read, unless
/// the other side has retired them.
pub fn update(
    old: &[Lock],
    found: &[FoundEntity],
    overrides: &Overrides,
) -> Result<Updated, Vec<String>> {
    let strict = overrides.strict || old.iter().any(|lock| lock.strict);
    let (mut groups, mut structs) = (BTreeMap::new(), BTreeMap::new());
    for found in found {
        push_once(groups.entry(found.declaration.name()).or_default(), found);
        push_once(structs.entry((&*found.item.package, &*found.item.path)).or_default(), found);
    }
    let records = groups.iter().map(|(&name, group)| (name.into(), record_of(group)));
    let built = Lock { strict, records: records.collect(), ..Lock::default() };
    let mut update = Update {
        sides: old,
        old: RecordsByName::new(),
        found,
        groups,
        structs,
        overrides,
        built: &built,
        new: built.clone(),
        continued: RecordsByName::new(),
        changes: Vec::new(),
        errors: Vec::new(),
    };
    if strict && !old.iter().any(|lock| lock.strict) {
        update.changes.push("made every entity strict".into());
    }
    for (name, record) in old.iter().flat_map(|lock| &lock.records) {
        push_once(update.old.entry(name).or_default(), record);
    }

    update.errors = update.unknown_names();
    update.check_groups();
    // While a name stands for two entities, its record would be compared with the wrong one.
    if !update.errors.is_empty() {
        return Err(update.errors);
    }
    for (name, records) in update.old.clone() {
        records.iter().for_each(|record| update.carry_over(name, record));
    }
    // An entity that already has an error would only be reported again, for its claims.
    if !update.errors.is_empty() {
        return Err(update.errors);
    }
    let (errors, mut warnings) = update.check_claims();
    warnings.extend(salts::warnings(found));
    let Update { groups, continued, new, mut changes, .. } = update;
    let added = groups.iter().filter(|(name, _)| !continued.contains_key(**name));
    changes.extend(added.map(|(name, group)| changes::added(name, group)));
    if errors.is_empty() { Ok(Updated { lock: new, changes, warnings }) } else { Err(errors) }
}

/// The record of an entity that has no history.
fn record_of(group: &[&FoundEntity]) -> Record {
    let structs: BTreeSet<_> = group.iter().map(|found| found.item.clone()).collect();
    Record {
        live: Some(group[0].declaration.clone()),
        shared: count_structs(group) > 1,
        structs: structs.into_iter().collect(),
        ..Record::default()
    }
}

fn push_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

impl Update<'_> {
    /// Checks that the structs of each name are one entity.
    fn check_groups(&mut self) {
        for (&name, group) in &self.groups {
            let first = group[0];
            let shared = self.built.records[name].shared;
            let structs = || {
                let each =
                    group.iter().map(|found| format!("`{}` ({})", found.item.path, found.site));
                format!("{} have the name {}", each.collect::<Vec<_>>().join(" and "), Quoted(name))
            };
            let differs = group.iter().any(|found| found.declaration != first.declaration);
            if differs && !shared {
                self.errors.push(format!(
                    "{}: `{}` has different ids in different builds\n\
                     give it the same options and key type under every feature, profile and target",
                    first.site, first.item.path,
                ));
            } else if differs {
                self.errors.push(format!(
                    "{}, but different ids\ngive each entity a `name` of its own",
                    structs()
                ));
            } else if shared && !has(&self.overrides.share, name) && !self.was_shared(name) {
                self.errors.push(format!(
                    "{}, so an id of one would find a row of the other\n\
                     give each entity a `name` of its own, or if they are one entity run {}",
                    structs(),
                    command("share", name),
                ));
            }
        }
    }

    fn was_shared(&self, name: &str) -> bool {
        let shared = self.old.values().flatten().filter(|old| old.shared);
        let mut old = shared.filter_map(|old| old.live.as_ref());
        old.any(|old| self.built.successor(&old.forms[0], self.sides) == Some(name))
    }
}

/// Counts distinct structs. A struct counts once even if its module is compiled into several
/// crates, or its fields differ between builds.
fn count_structs(group: &[&FoundEntity]) -> usize {
    let structs: BTreeSet<_> = group.iter().map(|found| (&found.item.path, &found.site)).collect();
    let sites: BTreeSet<_> = group.iter().map(|found| &found.site).collect();
    let crates: BTreeSet<_> = group.iter().map(|found| found.item.crate_name()).collect();
    sites.len().max(structs.len() + 1 - crates.len())
}
