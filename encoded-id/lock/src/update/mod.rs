//! Computes the next lock from the entities that a build found, unless that would break an id.

mod carry;
mod changes;

use std::collections::{BTreeMap, BTreeSet};

use super::claim::may_continue;
use super::mismatch::command;
use super::model::{FoundEntity, Lock, Record};
use super::moves::RecordsByName;
use crate::declaration::Declaration;
use crate::declaration::syntax::Quoted;
use crate::declaration::words::closest;

/// What the user allows, by entity name.
#[derive(Default)]
pub struct Overrides {
    pub retire: Vec<String>,
    /// These may have a new or lower `max_key`.
    pub cap: Vec<String>,
    /// These may come back from being retired.
    pub restore: Vec<String>,
    pub share: Vec<String>,
    /// These stay as they are, though the build does not have them.
    pub keep: Vec<String>,
    pub strict: bool,
}

pub struct Updated {
    pub lock: Lock,
    /// What differs from the old lock, for each entity.
    pub changes: Vec<String>,
}

struct Update<'a> {
    old: RecordsByName<'a>,
    found: &'a [FoundEntity],
    /// What was found, by entity name.
    groups: BTreeMap<&'a str, Vec<&'a FoundEntity>>,
    /// What was found, by package and path.
    structs: BTreeMap<(&'a str, &'a str), Vec<&'a FoundEntity>>,
    overrides: &'a Overrides,
    new: Lock,
    /// The entities that continue an old record, and so are not reported as added.
    continued: BTreeSet<&'a str>,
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
    let mut update = Update {
        old: RecordsByName::new(),
        found,
        groups: BTreeMap::new(),
        structs: BTreeMap::new(),
        overrides,
        new: Lock { strict, ..Lock::default() },
        continued: BTreeSet::new(),
        changes: Vec::new(),
        errors: Vec::new(),
    };
    if strict && !old.iter().any(|lock| lock.strict) {
        update.changes.push("made every entity strict".into());
    }
    for (name, record) in old.iter().flat_map(|lock| &lock.records) {
        push_once(update.old.entry(name).or_default(), record);
    }
    for found in found {
        push_once(update.groups.entry(found.declaration.name()).or_default(), found);
        push_once(
            update.structs.entry((&found.item.package, &found.item.path)).or_default(),
            found,
        );
    }

    update.check_names();
    update.record_found();
    for (name, records) in update.old.clone() {
        records.iter().for_each(|record| update.carry_over(name, record));
    }
    // An entity that already has an error would only be reported again, for its claims.
    if update.errors.is_empty() {
        update.check_claims();
    }
    let Update { groups, continued, new, mut changes, errors, .. } = update;
    let added = groups.iter().filter(|(name, _)| !continued.contains(**name));
    changes.extend(added.map(|(name, group)| changes::added(name, group)));
    if errors.is_empty() { Ok(Updated { lock: new, changes }) } else { Err(errors) }
}

fn push_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

fn has(names: &[String], name: &str) -> bool {
    names.iter().any(|given| given == name)
}

impl<'a> Update<'a> {
    fn check_names(&mut self) {
        let Overrides { retire, cap, restore, share, keep, strict: _ } = self.overrides;
        let known: Vec<_> = self.old.keys().chain(self.groups.keys()).copied().collect();
        let given = [retire, cap, restore, share, keep].into_iter().flatten();
        for name in given.filter(|name| !known.contains(&name.as_str())) {
            let offer =
                closest(name, &known).map(|at| format!("; did you mean {}?", Quoted(known[at])));
            let (name, offer) = (Quoted(name), offer.unwrap_or_default());
            self.errors.push(format!("there is no entity {name}{offer}"));
        }
    }

    fn record_found(&mut self) {
        for (&name, group) in &self.groups {
            let first = group[0];
            let shared = count_structs(group) > 1;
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
            } else if shared && !has(&self.overrides.share, name) && !self.was_shared(first) {
                self.errors.push(format!(
                    "{}, so an id of one would find a row of the other\n\
                     give each entity a `name` of its own, or if they are one entity run {}",
                    structs(),
                    command("share", name),
                ));
            }
            let structs: BTreeSet<_> = group.iter().map(|found| found.item.clone()).collect();
            let record = Record {
                live: Some(first.declaration.clone()),
                retired: Vec::new(),
                shared,
                gone: None,
                structs: structs.into_iter().collect(),
            };
            self.new.records.insert(name.into(), record);
        }
    }

    fn was_shared(&self, found: &FoundEntity) -> bool {
        let shared = self.old.values().flatten().filter(|old| old.shared);
        let mut new_structs = shared.filter_map(|old| self.new_structs_of(old.live.as_ref()?));
        new_structs.any(|new_structs| new_structs.contains(&found))
    }

    /// The structs that now declare the entity `old`, under the same name or a new one.
    fn new_structs_of(&self, old: &Declaration) -> Option<&[&'a FoundEntity]> {
        let form = &old.forms[0];
        // A name that has its own record is another entity, unless the other side of a merge
        // renamed `old` to it.
        let is_renamed = |name: &str, group: &[&FoundEntity]| {
            may_continue(&group[0].declaration.forms, form)
                && self
                    .old
                    .get(name)
                    .is_none_or(|own| own.iter().any(|own| may_continue(own.forms(), form)))
        };
        let renamed = || Some(self.groups.iter().find(|(name, group)| is_renamed(name, group))?.1);
        self.groups.get(old.name()).or_else(renamed).map(Vec::as_slice)
    }

    fn check_claims(&mut self) {
        let mut owners = BTreeMap::new();
        for (name, record) in &self.new.records {
            let mut taken = record.claims().filter_map(|claim| {
                let owner = *owners.entry(claim).or_insert(name);
                (owner != name).then_some((claim, owner))
            });
            if let Some((claim, owner)) = taken.next() {
                self.errors.push(format!(
                    "{} and {} both have or had {claim}, so an id of one could find a row of the \
                     other\ngive the newer one its own",
                    Quoted(owner),
                    Quoted(name),
                ));
            }
        }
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
