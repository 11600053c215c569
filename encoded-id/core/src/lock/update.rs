//! The lock for the entities that a build found, unless that would break an id.

use std::collections::{BTreeMap, BTreeSet};
use std::format;
use std::string::String;
use std::vec::Vec;

use super::claim::succeeds;
use super::loss::{self, Mismatch, command};
use super::model::{Lock, LockedStruct, Record};
use crate::declaration::syntax::Quoted;
use crate::declaration::words::closest;
use crate::declaration::{Declaration, Line};

/// An entity that the compiler met.
#[derive(Clone, PartialEq, Eq)]
pub struct FoundEntity {
    pub declaration: Declaration,
    pub locked: LockedStruct,
    /// Its file, line and column.
    pub site: String,
}

/// What the user allows, by entity name.
#[derive(Default)]
pub struct Overrides {
    pub retire: Vec<String>,
    pub share: Vec<String>,
    /// These stay as they are, though the build does not have them.
    pub keep: Vec<String>,
    pub strict: bool,
}

type Groups<'a> = BTreeMap<&'a str, Vec<&'a FoundEntity>>;

struct Update<'a> {
    old: &'a Lock,
    groups: Groups<'a>,
    /// Each struct, by package and path.
    structs: BTreeMap<(&'a str, &'a str), Vec<&'a FoundEntity>>,
    overrides: &'a Overrides,
    new: Lock,
    errors: Vec<String>,
}

impl Lock {
    /// The next lock, or every reason why there can be none.
    pub fn update(
        &self,
        sightings: &[FoundEntity],
        overrides: &Overrides,
    ) -> Result<Self, Vec<String>> {
        let (mut groups, mut structs) = (Groups::new(), BTreeMap::<_, Vec<_>>::new());
        for found in sightings {
            let group = groups.entry(found.declaration.name()).or_default();
            if !group.contains(&found) {
                group.push(found);
                structs
                    .entry((&*found.locked.package, &*found.locked.path))
                    .or_default()
                    .push(found);
            }
        }
        let new = Self { strict: self.strict || overrides.strict, records: BTreeMap::new() };
        let mut update = Update { old: self, groups, structs, overrides, new, errors: Vec::new() };

        update.check_names();
        update.record_sightings();
        self.records.iter().for_each(|(name, record)| update.carry_over(name, record));
        // Entities that are in dispute would only be reported a second time.
        if update.errors.is_empty() {
            update.check_claims();
        }
        if update.errors.is_empty() { Ok(update.new) } else { Err(update.errors) }
    }
}

impl<'a> Update<'a> {
    fn check_names(&mut self) {
        let Overrides { retire, share, keep, .. } = self.overrides;
        let known: Vec<_> = self
            .old
            .records
            .keys()
            .map(String::as_str)
            .chain(self.groups.keys().copied())
            .collect();
        for name in [retire, share, keep]
            .into_iter()
            .flatten()
            .filter(|name| !known.contains(&name.as_str()))
        {
            let offer =
                closest(name, &known).map(|at| format!("; did you mean {}?", Quoted(known[at])));
            self.errors.push(format!(
                "there is no entity {}{}",
                Quoted(name),
                offer.unwrap_or_default()
            ));
        }
    }

    fn record_sightings(&mut self) {
        for (&name, group) in &self.groups {
            let first = group[0];
            let shared = count_structs(group) > 1;
            let is_allowed = || {
                self.overrides.share.iter().any(|shared| shared == name)
                    || self.predecessor(&first.declaration).is_some_and(|record| record.shared)
            };
            let structs = || {
                let each: Vec<_> = group
                    .iter()
                    .map(|found| format!("`{}` ({})", found.locked.path, found.site))
                    .collect();
                format!("{} have the name {}", each.join(" and "), Quoted(name))
            };
            if group.iter().any(|found| found.declaration != first.declaration) {
                self.errors.push(format!(
                    "{}, but different ids\ngive each entity a `name` of its own",
                    structs()
                ));
            } else if shared && !is_allowed() {
                self.errors.push(format!(
                    "{}, so an id of one would find a row of the other\n\
                     give each entity a `name` of its own, or if they are one entity run {}",
                    structs(),
                    command("share", name),
                ));
            }
            let structs: BTreeSet<_> = group.iter().map(|found| found.locked.clone()).collect();
            let live = Some(first.declaration.clone());
            let record = Record {
                live,
                retired: Vec::new(),
                shared,
                structs: structs.into_iter().collect(),
            };
            self.new.records.insert(name.into(), record);
        }
    }

    fn predecessor(&self, new: &Declaration) -> Option<&'a Record> {
        let mut records = self.old.records.values();
        let renamed = || {
            records.find(|old| {
                old.live.as_ref().is_some_and(|old| succeeds(&new.forms, &old.forms[0]))
            })
        };
        self.old.records.get(new.name()).or_else(renamed)
    }

    /// The entity that `old` has become. One that had a record of its own is another entity.
    fn heir(&self, old: &Declaration) -> Option<&'a FoundEntity> {
        let mut newcomers =
            self.groups.iter().filter(|(name, _)| !self.old.records.contains_key(**name));
        let renamed = || {
            Some(
                newcomers
                    .find(|(_, group)| succeeds(&group[0].declaration.forms, &old.forms[0]))?
                    .1,
            )
        };
        self.groups.get(old.name()).or_else(renamed).map(|group| group[0])
    }

    fn carry_over(&mut self, name: &str, record: &Record) {
        let Some(old) = &record.live else {
            if let Some(group) = self.groups.get(name) {
                self.errors.push(format!(
                    "{}: {} is retired, and its old links would find new rows\nchoose another `name`",
                    group[0].site,
                    Quoted(name),
                ));
            }
            self.new.records.insert(name.into(), record.clone());
            return;
        };
        let heir = self.heir(old);
        let is_retired = self.overrides.retire.iter().any(|retired| retired == name);
        if !is_retired && let Some(error) = self.mismatch(record, old, heir) {
            return self.errors.push(error);
        }
        if heir.is_none() && !is_retired {
            self.new.records.insert(name.into(), record.clone());
            return;
        }

        let lost = heir
            .map_or_else(|| old.forms.iter().collect(), |heir| loss::lost(old, &heir.declaration));
        let next = self
            .new
            .records
            .entry(heir.map_or(name, |heir| heir.declaration.name()).into())
            .or_default();
        for line in record
            .retired
            .iter()
            .cloned()
            .chain(lost.into_iter().map(|form| Line::new(form.clone(), old.keys)))
        {
            if !next.retired.contains(&line) {
                next.retired.push(line);
            }
        }
    }

    fn mismatch(
        &self,
        record: &Record,
        old: &Declaration,
        heir: Option<&FoundEntity>,
    ) -> Option<String> {
        let at = |found: &FoundEntity, mismatch: Mismatch| {
            format!("{}: `{}`: {}", found.site, found.locked.path, mismatch.message)
        };
        // A struct that stays must stay with its ids, or two could swap names. Only structs that
        // are inside functions can have one path.
        let is_heir = |found: &&FoundEntity| {
            heir.is_some_and(|heir| heir.declaration.name() == found.declaration.name())
        };
        let mut stayed = record
            .structs
            .iter()
            .filter_map(|locked| self.structs.get(&(&locked.package, &locked.path)));
        if let Some(strayed) = stayed.find(|found| !found.iter().any(is_heir)) {
            return Some(at(strayed[0], loss::departure(old, &strayed[0].declaration)));
        }
        if let Some(heir) = heir {
            return loss::breach(old, &heir.declaration).map(|mismatch| at(heir, mismatch));
        }
        let (name, locked) =
            (Quoted(old.name()), record.structs.first().map_or("", |locked| &locked.path));
        let is_kept = self.overrides.keep.iter().any(|kept| kept == old.name());
        (!is_kept).then(|| format!(
            "this would break issued ids: {name} (`{locked}`) is in the lock, but not in this build\n\
             if it was renamed, give it `name = {name}`\n\
             if it was deleted, run {}\n\
             if it needs other features or another target, pass those, or run {}",
            command("retire", old.name()),
            command("keep", old.name()),
        ))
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

/// A module that is compiled into several crates has its structs only once.
fn count_structs(group: &[&FoundEntity]) -> usize {
    let krate = |found: &FoundEntity| found.locked.path.split("::").next().map(String::from);
    let sites: BTreeSet<_> = group.iter().map(|found| &found.site).collect();
    let crates: BTreeSet<_> = group.iter().map(|found| krate(found)).collect();
    sites.len().max(group.len() + 1 - crates.len())
}
