//! Carries the record of a retired entity over, or brings the entity back.

use super::overrides::has;
use super::{Update, changes};
use crate::declaration::syntax::Quoted;
use crate::declaration::{Declaration, DeclaredForm, Line};
use crate::loss::{losses, retired_since};
use crate::mismatch::command;
use crate::model::{FoundEntity, Record};
use crate::moves::changed_pk;

impl<'a> Update<'a> {
    pub(super) fn carry_gone(&mut self, name: &'a str, record: &'a Record) -> Result<(), String> {
        // The entity may come back under a new name, or the other side of a merge may have renamed it.
        let renamed = || {
            let new_name = self.built.new_name(&record.gone.as_ref()?.line.form, self.sides)?;
            let is_merged = self.sides.len() > 1 && self.old.contains_key(new_name);
            (is_merged || has(&self.overrides.restore, name)).then_some(new_name)
        };
        let Some(new_name) = self.groups.contains_key(name).then_some(name).or_else(renamed) else {
            self.carry_retired(name, record, &[]).gone.clone_from(&record.gone);
            if has(&self.overrides.restore, name) {
                let name = Quoted(name);
                return Err(format!(
                    "no struct has the ids of {name}; put it back before `--restore`"
                ));
            }
            return Ok(());
        };
        // Only `--restore` gives a live record all the lines of a retired one.
        let is_restored = |other: &&Record| {
            other.live.is_some() && retired_since(&record.retired, &other.retired).is_empty()
        };
        if !self.old.get(new_name).into_iter().flatten().any(is_restored) {
            let group = &self.groups[new_name];
            self.check_restored(name, record, group)?;
            self.note(Some(changes::restored(name, record, group)));
        }
        self.continued.entry(new_name).or_default().push(record);
        self.carry_retired(new_name, record, &[]);
        Ok(())
    }

    /// Checks the entity as an edit of what it was when it was retired.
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
        let lines = group[0].declaration.lines();
        if let Some(last) = last_declaration(record, &lines[0]) {
            let lost = losses(&last.lines(), &lines, &[]);
            self.check_losses(&last, group[0], lost).map_err(|error| {
                format!("{quoted} does not have the forms that it had when it was retired\n{error}")
            })?;
        }
        let other_pk = record.gone.as_ref().and_then(|gone| changed_pk(name, &gone.structs, group));
        other_pk.filter(|_| !has(&self.overrides.retire, name)).map_or(Ok(()), Err)
    }
}

/// Retiring an entity appends all its forms to `retired`, the current one first. So its last forms
/// are the lines from that one on. Version 1 does not say which it was, so `current` stands in.
fn last_declaration(record: &Record, current: &Line) -> Option<Declaration> {
    let own = record.gone.as_ref().map_or(current, |gone| &gone.line);
    let lines = &record.retired[record.retired.iter().rposition(|line| line == own).unwrap_or(0)..];
    let keys = lines.first()?.keys();
    let form = |line: &Line| {
        let max_key = line.max_key.filter(|_| line.max_key != keys.max);
        DeclaredForm { max_key, ..line.form.clone() }
    };
    Some(Declaration { keys, forms: lines.iter().map(form).collect() })
}
