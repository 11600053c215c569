//! Whether one entity agrees with the lock, as far as can be told without seeing the others.
//!
//! An entity that differs from its record never compiles. The rest only picks the message.

use std::format;
use std::string::String;

use super::claim::{claims, succeeds};
use super::mismatch::{Mismatch, breach, command, departure, other_pk};
use super::model::{FoundEntity, Lock, LockedStruct, Record};
use crate::declaration::Declaration;
use crate::declaration::syntax::Quoted;

impl Mismatch {
    fn stale(option: &'static str, detail: String) -> Self {
        Self {
            option,
            message: format!("this is new or harmless; run `encoded-id lock`\n{detail}"),
        }
    }

    /// For an entity that was `old`, and is `new`.
    pub fn to_edit(old: &Declaration, new: &Declaration) -> Self {
        let option = if old.keys.ty == new.keys.ty { "name" } else { "key" };
        let detail =
            format!("it differs from the record of {}, and reads all its ids", Quoted(old.name()));
        breach(old, new).unwrap_or_else(|| Self::stale(option, detail))
    }

    /// For a struct of the record `name` that now has the ids of an entity with another name.
    pub fn to_ids_of(name: &str, locked: &LockedStruct) -> Self {
        let fault = format_args!(
            "the lock has `{}` as {quoted}, and `ids_of` names another entity\n\
             name the one that has `name = {quoted}`, or run `encoded-id lock` if this one accepts that name\n\
             to give its ids up, run {}",
            locked.path,
            command("retire", name),
            quoted = Quoted(name),
        );
        Self::breach("ids_of", fault)
    }

    /// For a struct that has the name of `locked`, which may or may not still be there.
    pub fn to_stranger(name: &str, locked: &LockedStruct) -> Self {
        let message = format!(
            "the lock has {} as `{}`, and this is another struct\n\
             if it was only moved, this is new or harmless; run `encoded-id lock`\n\
             otherwise this would break issued ids; give it its own `name`",
            Quoted(name),
            locked.path,
        );
        Self { option: "name", message }
    }
}

impl Lock {
    /// `is_gone` guesses whether a struct has left the source.
    pub fn judge(
        &self,
        found: &FoundEntity,
        is_gone: &dyn Fn(&LockedStruct) -> bool,
    ) -> Option<Mismatch> {
        let FoundEntity { declaration: new, item: locked, .. } = found;
        let holds = |record: &&Record| record.structs.iter().any(|known| known.is(locked));
        let named = self.records.get(new.name());
        if let Some(record) = named.filter(holds)
            && record.live.as_ref() == Some(new)
        {
            return judge_pk(record, found);
        }

        let own = named.filter(holds).or_else(|| self.records.values().find(holds));
        let is_vacant =
            |record: &&Record| record.live.is_some() && record.structs.iter().all(is_gone);
        let inherited = || {
            let is_old = |record: &&Record| {
                record.live.as_ref().is_some_and(|old| succeeds(&new.forms, &old.forms[0]))
            };
            named.or_else(|| self.records.values().find(is_old)).filter(is_vacant)
        };
        let before = own.or_else(inherited);
        if let Some(old) = own.and_then(|own| own.live.as_ref())
            && old.name() != new.name()
            && (named.is_some() || !succeeds(&new.forms, &old.forms[0]))
        {
            return Some(departure(old, new));
        }

        // Renamed along with its `name`, an entity has nothing left that leads to its record.
        let orphan = || {
            let vacant = self.records.values().filter(is_vacant);
            vacant.min_by_key(|record| {
                record
                    .structs
                    .iter()
                    .map(|old| (old.package != locked.package, old.file != locked.file))
                    .min()
            })
        };
        let orphan = (before.is_none() && named.is_none()).then(orphan).flatten();
        if let Some(mismatch) = self.claim_conflict(new, locked, before.or(orphan)) {
            return Some(mismatch);
        }
        Some(match (before.and_then(|record| record.live.as_ref()), orphan) {
            (Some(old), _) if old == new => Mismatch::stale(
                "name",
                format!("the lock has {} as another struct", Quoted(new.name())),
            ),
            (Some(old), _) => Mismatch::to_edit(old, new),
            (None, Some(Record { live: Some(old), structs, .. })) => orphaned(old, structs.first()),
            (None, _) => Mismatch::stale(
                "name",
                format!(
                    "the lock has no record of {}; if only some builds have it, pass their \
                     flags, such as `--release` or `--features`",
                    Quoted(new.name())
                ),
            ),
        })
    }

    /// Objects if `new` has what belongs to some record other than its `own`.
    fn claim_conflict(
        &self,
        new: &Declaration,
        locked: &LockedStruct,
        own: Option<&Record>,
    ) -> Option<Mismatch> {
        let mut others = self
            .records
            .iter()
            .filter(|(_, record)| own.is_none_or(|own| !std::ptr::eq(own, *record)));
        let (name, record, claim) = others.find_map(|(name, record)| {
            let claim =
                claims(&new.forms).find(|claim| record.claims().any(|taken| taken == *claim))?;
            Some((name, record, claim))
        })?;
        let owner = record.structs.first().map_or_else(
            || format!("the retired {}", Quoted(name)),
            |owner| format!("`{}`", owner.path),
        );
        // Every struct of SeaORM's is a `Model`.
        let is_common = |ident| record.structs.iter().any(|owner| owner.split().1 == ident);
        let mut fix = match (claim.option, locked.split().1) {
            ("name", ident) if !self.records.contains_key(ident) && !is_common(ident) => {
                format!("give this one its own, such as `name = {}`", Quoted(ident))
            }
            (option, _) => format!("give this one its own `{option}`"),
        };
        match &record.live {
            Some(old) if old == new => {
                let share = command("share", name);
                fix = format!(
                    "if that struct was only moved or renamed, or now has `ids_of`, run `encoded-id lock`\n\
                     if the two are one entity, run {share}\n\
                     otherwise {fix}"
                );
            }
            None if name == new.name() => {
                fix += &format!("\nif it is the old one, run {}", command("restore", name));
            }
            _ => {}
        }
        let fault = format_args!(
            "{claim} belongs to {owner}, whose links would find rows of this entity\n{fix}"
        );
        Some(Mismatch::breach(claim.option, fault))
    }
}

/// For a struct that `record` has, with the same forms.
fn judge_pk(record: &Record, found: &FoundEntity) -> Option<Mismatch> {
    let own = || record.structs.iter().filter(|known| known.is(&found.item));
    let old = own().next().filter(|_| !own().any(|known| known.fits_pk(&found.item)))?;
    let detail = format!("the lock has its pk as `{}`", old.pk.as_ref()?);
    other_pk(found.declaration.name(), old, found).or_else(|| Some(Mismatch::stale("pk", detail)))
}

fn orphaned(old: &Declaration, locked: Option<&LockedStruct>) -> Mismatch {
    let (name, path) = (Quoted(old.name()), locked.map_or("", |locked| &locked.path));
    let retire = command("retire", old.name());
    let fault = format_args!(
        "{name} is in the lock, and `{path}` is gone\n\
         if this is that entity, keep its ids with `name = {name}`\n\
         if this one is new, run `encoded-id lock`, or {retire} if that one was deleted"
    );
    Mismatch::breach("name", fault)
}
