//! Carries each old record over into the new lock, or reports the ids that would break.

use std::{format, slice};

use super::{Update, changes, has, push_once};
use crate::claim::may_continue;
use crate::declaration::syntax::Quoted;
use crate::declaration::{Declaration, Line};
use crate::loss::{Loss, losses, retired_since};
use crate::mismatch::{changed_entity, command, explain_losses};
use crate::model::{FoundEntity, Gone, Record};
use crate::moves::{changed_pk, wrong_rows};

impl<'a> Update<'a> {
    pub(super) fn carry_over(&mut self, name: &'a str, record: &'a Record) {
        let carried = match &record.live {
            None => self.carry_gone(name, record),
            Some(old) => match self.new_structs_of(old).map(<[_]>::to_vec) {
                Some(new_structs) => self.carry_found(record, old, &new_structs),
                None => self.carry_missing(record, old),
            },
        };
        if let Err(error) = carried {
            push_once(&mut self.errors, error);
        }
    }

    fn carry_found(
        &mut self,
        record: &Record,
        old: &Declaration,
        new_structs: &[&'a FoundEntity],
    ) -> Result<(), String> {
        let (name, new) = (old.name(), &new_structs[0].declaration);
        let is_retired = has(&self.overrides.retire, name);
        let mut lost = self.unretired_losses(record, old, &new.lines());
        if !is_retired && let Some(error) = self.struct_in_other_entity(record, old, new_structs) {
            return Err(error);
        }
        if let Some(error) = wrong_rows(name, record, new_structs, self.found, &self.old) {
            lost = self.unretired_losses(record, old, &[]);
            if !is_retired && !lost.is_empty() {
                return Err(error);
            }
        }
        let is_capped =
            has(&self.overrides.cap, name) && lost.iter().all(|loss| loss.cap.is_some());
        if !is_retired
            && !is_capped
            && let Some(mismatch) = explain_losses(old, new, &lost)
        {
            return Err(mismatch.at(new_structs[0]));
        }
        self.continued.insert(new.name());
        self.carry_retired(new.name(), record, &lost);
        self.note(changes::edited(record, old, new_structs, &lost));
        Ok(())
    }

    /// For an entity that the build does not have.
    fn carry_missing(&mut self, record: &Record, old: &Declaration) -> Result<(), String> {
        let name = old.name();
        let lost = self.unretired_losses(record, old, &[]);
        if lost.is_empty() || has(&self.overrides.retire, name) {
            // The other side of a merge may have retired the entity, or renamed it and retired this form.
            let has_form = |(other_name, others): &(&&str, &Vec<&Record>)| {
                others.iter().any(|other| {
                    (**other_name != name || other.live.is_none())
                        && may_continue(other.forms(), &old.forms[0])
                })
            };
            let own = Gone { line: old.lines().swap_remove(0), structs: record.structs.clone() };
            match self.old.iter().find(has_form) {
                Some((&other, _)) => _ = self.carry_retired(other, record, &lost),
                None => self.carry_retired(name, record, &lost).gone = Some(own),
            }
            self.note((!lost.is_empty()).then(|| changes::retired(name, &lost)));
            return Ok(());
        }
        if let Some(error) = self.struct_in_other_entity(record, old, &[]) {
            return Err(error);
        }
        let quoted = Quoted(name);
        if !has(&self.overrides.keep, name) {
            let path = record.structs.first().map_or("", |listed| &listed.path);
            return Err(format!(
                "this would break issued ids: {quoted} (`{path}`) is in the lock, but not in this build\n\
                 if it was renamed, give it `name = {quoted}`\n\
                 if it was deleted, or has left for another lock, run {}\n\
                 if it needs other features, another profile or another target, pass those, or run {}",
                command("retire", name),
                command("keep", name),
            ));
        }
        if self.old[name].len() > 1 {
            return Err(format!(
                "the two sides of the conflict differ on {quoted}, and this build lacks it\n\
                 pass the features, profile or target that it needs"
            ));
        }
        self.new.records.insert(name.into(), record.clone());
        Ok(())
    }

    /// For an entity that is retired.
    fn carry_gone(&mut self, name: &'a str, record: &Record) -> Result<(), String> {
        let Some(group) = self.groups.get(name) else {
            self.carry_retired(name, record, &[]).gone.clone_from(&record.gone);
            return Ok(());
        };
        // Only `--restore` gives a live record all the lines of a retired one.
        let is_restored = |other: &&Record| {
            other.live.is_some() && retired_since(&record.retired, &other.retired).is_empty()
        };
        if !self.old[name].iter().any(is_restored) {
            self.check_restored(name, record, group)?;
            self.note(Some(changes::restored(name, record, group)));
        }
        self.continued.insert(name);
        self.carry_retired(name, record, &[]);
        Ok(())
    }

    fn check_restored(
        &self,
        name: &str,
        record: &Record,
        group: &[&FoundEntity],
    ) -> Result<(), String> {
        let (site, quoted) = (&group[0].site, Quoted(name));
        if !has(&self.overrides.restore, name) {
            return Err(format!(
                "{site}: {quoted} is retired, and its old links would find new rows\n\
                 if this is a new entity, choose another `name`\n\
                 if it is the old one, run {}",
                command("restore", name),
            ));
        }
        // Retiring an entity appends all its forms to `retired`, the current one first. So its last
        // forms are the lines from `own` on.
        let lines = group[0].declaration.lines();
        let own = record.gone.as_ref().map_or(&lines[0], |gone| &gone.line);
        let last =
            &record.retired[record.retired.iter().rposition(|line| line == own).unwrap_or(0)..];
        if *own != lines[0]
            || !last.iter().all(|line| lines.contains(line))
            || !lines.iter().all(|line| record.retired.contains(line))
        {
            let list: String = last.iter().map(|line| format!("\n  {line}")).collect();
            return Err(format!(
                "{site}: {quoted} does not have the forms that it had when it was retired\n\
                 restore it as it was, and edit it afterwards; these are on record:{list}"
            ));
        }
        let other_pk = record.gone.as_ref().and_then(|gone| changed_pk(name, &gone.structs, group));
        other_pk.map_or(Ok(()), Err)
    }

    /// The forms of `old` that `new` does not read, except those that the other side of a merge has
    /// retired.
    fn unretired_losses(&self, record: &Record, old: &Declaration, new: &[Line]) -> Vec<Loss> {
        let mut lost = losses(&old.lines(), new);
        if !lost.is_empty() {
            let others = self.old.values().flatten();
            let others = others.filter(|other| may_continue(other.forms(), &old.forms[0]));
            let retired = others.flat_map(|other| retired_since(&other.retired, &record.retired));
            let read_or_retired: Vec<_> = retired.chain(new.iter().cloned()).collect();
            lost.retain(|loss| !losses(slice::from_ref(&loss.line), &read_or_retired).is_empty());
        }
        lost
    }

    /// The error if a struct of `record` is still at its path, but now declares another entity.
    /// Without this check, two structs could swap names. A path has several structs only if they
    /// are inside functions.
    fn struct_in_other_entity(
        &self,
        record: &Record,
        old: &Declaration,
        new_structs: &[&FoundEntity],
    ) -> Option<String> {
        let stayed = record.structs.iter();
        let mut stayed = stayed.filter_map(|old| self.structs.get(&(&old.package, &old.path)));
        let other = stayed.find(|found| !found.iter().any(|found| new_structs.contains(found)))?[0];
        Some(changed_entity(old, &other.declaration).at(other))
    }

    /// Gives the new record of `name` the retired lines of `old`, and one for each loss.
    fn carry_retired(&mut self, name: &str, old: &Record, lost: &[Loss]) -> &mut Record {
        let lines = old.retired.iter().chain(lost.iter().map(|loss| &loss.line));
        let lines: Vec<_> = lines.cloned().collect();
        let new = self.new.records.entry(name.into()).or_default();
        new.retired.extend(retired_since(&lines, &new.retired));
        new
    }

    fn note(&mut self, change: Option<String>) {
        change.into_iter().for_each(|change| push_once(&mut self.changes, change));
    }
}
