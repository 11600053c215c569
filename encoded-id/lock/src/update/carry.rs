//! Carries each old record over into the new lock, or reports the ids that would break.

use super::overrides::has;
use super::{Update, changes, push_once};
use crate::declaration::syntax::Quoted;
use crate::declaration::{Declaration, Line};
use crate::loss::{Loss, losses, retired_since};
use crate::mismatch::{changed_entity, command, explain_losses, how_to_give_up};
use crate::model::{FoundEntity, Gone, Record};
use crate::moves::wrong_rows;
use crate::successor::{continues_as_spelled, may_continue};

impl<'a> Update<'a> {
    pub(super) fn carry_over(&mut self, name: &'a str, record: &'a Record) {
        let carried = match &record.live {
            None => self.carry_gone(name, record),
            Some(old) => match self.built.successor(&old.forms[0], self.sides) {
                Some(new_name) => self.carry_found(record, old, new_name),
                None => self.carry_missing(record, old),
            },
        };
        if let Err(error) = carried {
            push_once(&mut self.errors, error);
        }
    }

    fn carry_found(
        &mut self,
        record: &'a Record,
        old: &Declaration,
        new_name: &'a str,
    ) -> Result<(), String> {
        let (name, new_structs) = (old.name(), &self.groups[new_name].clone());
        let mut lost = self.unretired_losses(record, old, &new_structs[0].declaration.lines());
        let left = self.struct_in_other_entity(record, old, new_structs);
        if !has(&self.overrides.retire, name) {
            left.clone().map_or(Ok(()), Err)?;
        } else if self.old[name].len() == 1 {
            mistaken_rename(record, old, new_structs[0], &lost).map_or(Ok(()), Err)?;
        }
        // Unless one of its structs has stayed, the name has gone to another struct's rows.
        let has_stayed = |new: &&FoundEntity| record.structs.iter().any(|old| old.is(&new.item));
        let handed_over = left.filter(|_| !new_structs.iter().any(has_stayed));
        if let Some(error) =
            wrong_rows(name, record, new_structs, self.found, &self.old).or(handed_over)
        {
            lost = self.unretired_losses(record, old, &[]);
            if !lost.iter().all(|loss| self.gives_up(name, loss)) {
                return Err(error);
            }
        }
        let lost = self.check_losses(old, new_structs[0], lost)?;
        self.continued.entry(new_name).or_default().push(record);
        self.carry_retired(new_name, record, &lost);
        self.note(changes::edited(record, old, new_structs, &lost));
        Ok(())
    }

    /// Returns what is `lost` if the flags give all of it up, and otherwise the error.
    pub(super) fn check_losses(
        &self,
        old: &Declaration,
        new: &FoundEntity,
        lost: Vec<Loss>,
    ) -> Result<Vec<Loss>, String> {
        let (given_up, kept): (Vec<_>, Vec<_>) =
            lost.into_iter().partition(|loss| self.gives_up(old.name(), loss));
        // `NAME:FORMAT` would mean another entity if that has the whole text as its name.
        let is_name = |text: &str| self.is_name(text);
        let otherwise = how_to_give_up(old.name(), &kept, &is_name);
        let mismatch = explain_losses(old, &new.declaration, &kept, &otherwise);
        mismatch.map_or(Ok(given_up), |mismatch| Err(mismatch.at(new)))
    }

    /// For an entity that the build does not have.
    fn carry_missing(&mut self, record: &'a Record, old: &'a Declaration) -> Result<(), String> {
        let name = old.name();
        let lost = self.unretired_losses(record, old, &[]);
        if lost.iter().all(|loss| self.gives_up(name, loss)) {
            let own = Gone { line: old.lines().swap_remove(0), structs: record.structs.clone() };
            match self.name_on_other_side(old) {
                Some(other) => _ = self.carry_retired(other, record, &lost),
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
        self.continued.entry(name).or_default().push(record);
        self.new.records.insert(name.into(), record.clone());
        Ok(())
    }

    /// Where the other side of a merge has the entity `old`, which the build lacks. That side may
    /// have retired it, or renamed it in another way.
    fn name_on_other_side(&self, old: &'a Declaration) -> Option<&'a str> {
        let is_gone = self.old[old.name()].iter().any(|other| other.live.is_none());
        let built = || old.forms.iter().find_map(|form| self.built.successor(form, self.sides));
        let renamed =
            || self.sides.iter().find_map(|side| side.new_name(&old.forms[0], self.sides));
        let name = is_gone.then(|| old.name());
        name.or_else(|| built().filter(|name| self.old.contains_key(name))).or_else(renamed)
    }

    /// The ids of `old` that `new` does not read, except those that the other side of a merge has
    /// retired.
    pub(super) fn unretired_losses(
        &self,
        record: &Record,
        old: &Declaration,
        new: &[Line],
    ) -> Vec<Loss> {
        if losses(&old.lines(), new, &[]).is_empty() {
            return Vec::new();
        }
        let others = self.old.values().flatten();
        let others = others.filter(|other| may_continue(other.forms(), &old.forms[0]));
        let retired = others.flat_map(|other| retired_since(&other.retired, &record.retired));
        losses(&old.lines(), new, &retired.collect::<Vec<_>>())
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
        Some(changed_entity(old, &other.declaration, new_structs.first().copied()).at(other))
    }

    /// Gives the new record of `name` the retired lines of `old`, and one for each loss.
    pub(super) fn carry_retired(&mut self, name: &str, old: &Record, lost: &[Loss]) -> &mut Record {
        let lines = old.retired.iter().chain(lost.iter().map(|loss| &loss.line));
        let lines: Vec<_> = lines.cloned().collect();
        let new = self.new.records.entry(name.into()).or_default();
        new.retired.extend(retired_since(&lines, &new.retired));
        new
    }

    pub(super) fn note(&mut self, change: Option<String>) {
        change.into_iter().for_each(|change| push_once(&mut self.changes, change));
    }
}

/// The error if `--retire` names an entity that looks renamed to `new`, only because `new` has its
/// namespace or template.
fn mistaken_rename(
    record: &Record,
    old: &Declaration,
    new: &FoundEntity,
    lost: &[Loss],
) -> Option<String> {
    let (name, forms) = (old.name(), &new.declaration.forms);
    let is_renamed = forms.iter().any(|form| form.name == name)
        || record.structs.iter().any(|old| old.split().1 == new.item.split().1)
        || !lost.is_empty() && continues_as_spelled(forms, &old.forms[0]);
    (!is_renamed).then(|| {
        format!(
            "{}: {name} cannot be retired, as its links would find rows of `{}`\n\
             if this is a new entity, give it its own `{}`\n\
             if it is {name} under a new name, leave `--retire` out",
            new.site,
            new.item.path,
            if new.declaration.forms[0].template().is_some() { "template" } else { "namespace" },
            name = Quoted(name),
        )
    })
}
