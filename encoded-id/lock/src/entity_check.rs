//! The derive's check of one entity against the lock. It cannot see the other entities.
//!
//! An entity that differs from its record never compiles. Most of this file only picks the most
//! helpful message.

use encoded_id_core::key::KeyParts;

use crate::claim::claims;
use crate::declaration::Declaration;
use crate::declaration::syntax::Quoted;
use crate::mismatch::{Mismatch, breaking_edit, changed_entity, command, other_pk};
use crate::model::{FoundEntity, Lock, LockedStruct, Record};
use crate::successor::may_continue;

impl Mismatch {
    fn harmless(option: &'static str, detail: String) -> Self {
        Self {
            option,
            message: format!("this is new or harmless; run `encoded-id lock`\n{detail}"),
        }
    }

    /// The error for an entity that the lock has as `old`, and the source as `new`.
    pub fn for_edit(old: &Declaration, new: &Declaration) -> Self {
        let option = if old.keys.parts == new.keys.parts { "name" } else { "key" };
        let detail =
            format!("it differs from the record of {}, and reads all its ids", Quoted(old.name()));
        breaking_edit(old, new).unwrap_or_else(|| Self::harmless(option, detail))
    }

    /// The error for a key type that differs from `recorded` in more ways than the derive can try.
    pub fn for_other_key(recorded: KeyParts) -> Self {
        let message = format!(
            "the lock has the key type `{recorded}`, and this is another\n\
             if integers were only widened, this is new or harmless; run `encoded-id lock`\n\
             otherwise this would break issued ids"
        );
        Self { option: "key", message }
    }

    /// The error for a struct of the record `name` whose `ids_of` now names an entity with another
    /// name.
    pub fn for_ids_of(name: &str, listed: &LockedStruct) -> Self {
        let fault = format!(
            "the lock has `{}` as {quoted}, and `ids_of` names another entity\n\
             name the one that has `name = {quoted}`, or run `encoded-id lock` if this one accepts that name\n\
             to give its ids up, run {}",
            listed.path,
            command("retire", name),
            quoted = Quoted(name),
        );
        Self::breaking("ids_of", fault)
    }

    /// The error for a struct that is named like `listed`, but is in another module. `listed` may
    /// or may not still exist.
    pub fn for_other_struct(name: &str, listed: &LockedStruct) -> Self {
        let message = format!(
            "the lock has {} as `{}`, and this is another struct\n\
             if it was only moved, this is new or harmless; run `encoded-id lock`\n\
             otherwise this would break issued ids; give it its own `name`",
            Quoted(name),
            listed.path,
        );
        Self { option: "name", message }
    }
}

impl Lock {
    /// Why `found` disagrees with the lock, if it does. `is_gone` guesses whether a recorded struct
    /// has left the source.
    pub fn find_mismatch(
        &self,
        found: &FoundEntity,
        is_gone: &dyn Fn(&LockedStruct) -> bool,
    ) -> Option<Mismatch> {
        let FoundEntity { declaration: new, item, .. } = found;
        let has_struct = |record: &&Record| record.structs.iter().any(|known| known.is(item));
        let named = self.records.get(new.name());
        if let Some(record) = named.filter(has_struct)
            && record.live.as_ref() == Some(new)
        {
            return pk_mismatch(record, found);
        }

        let own = named.filter(has_struct).or_else(|| self.records.values().find(has_struct));
        let has_only_gone_structs =
            |record: &&Record| record.live.is_some() && record.structs.iter().all(is_gone);
        let moved_from = || {
            let is_old = |record: &&Record| {
                record.live.as_ref().is_some_and(|old| may_continue(&new.forms, &old.forms[0]))
            };
            named.or_else(|| self.records.values().find(is_old)).filter(has_only_gone_structs)
        };
        let before = own.or_else(moved_from);
        if let Some(old) = own.and_then(|own| own.live.as_ref())
            && old.name() != new.name()
            && (named.is_some() || !may_continue(&new.forms, &old.forms[0]))
        {
            return Some(changed_entity(old, new, None));
        }

        // If both the struct and its `name` were renamed, nothing leads to the record. So guess
        // among the records whose structs are all gone, preferring the same package and file.
        let guessed = || {
            let vacant = self.records.values().filter(has_only_gone_structs);
            vacant.min_by_key(|record| {
                record
                    .structs
                    .iter()
                    .map(|old| (old.package != item.package, old.file != item.file))
                    .min()
            })
        };
        let guessed = (before.is_none() && named.is_none()).then(guessed).flatten();
        if let Some(mismatch) = self.claim_conflict(new, item, before.or(guessed)) {
            return Some(mismatch);
        }
        Some(match (before.and_then(|record| record.live.as_ref()), guessed) {
            (Some(old), _) if old == new => Mismatch::harmless(
                "name",
                format!("the lock has {} as another struct", Quoted(new.name())),
            ),
            (Some(old), _) => {
                // A tuple's type changes with the order of its parts, which is then the fault to name.
                let listed = own.and_then(|own| own.structs.iter().find(|known| known.is(item)));
                let listed = listed.filter(|_| old.keys.parts.is_tuple());
                let other_pk = listed.and_then(|listed| other_pk(old.name(), listed, found));
                other_pk.unwrap_or_else(|| Mismatch::for_edit(old, new))
            }
            (None, Some(Record { live: Some(old), structs, .. })) => {
                missing_struct(old, structs.first())
            }
            (None, _) => Mismatch::harmless(
                "name",
                format!(
                    "the lock has no record of {}; if only some builds have it, pass their \
                     flags, such as `--release` or `--features`",
                    Quoted(new.name())
                ),
            ),
        })
    }

    /// The error if `new` takes a name, prefix, namespace or template from a record other than its
    /// `own`.
    fn claim_conflict(
        &self,
        new: &Declaration,
        item: &LockedStruct,
        own: Option<&Record>,
    ) -> Option<Mismatch> {
        let mut others = self
            .records
            .iter()
            .filter(|(_, record)| own.is_none_or(|own| !std::ptr::eq(own, *record)));
        let mut added: Vec<_> = claims(&new.forms).collect();
        added.retain(|claim| own.is_none_or(|own| !own.has_claim(claim)));
        let (name, record, claim) = others.find_map(|(name, record)| {
            Some((name, record, added.iter().find(|claim| record.has_claim(claim))?))
        })?;
        let owner = record.structs.first().map_or_else(
            || format!("the retired {}", Quoted(name)),
            |owner| format!("`{}`", owner.path),
        );
        // The struct's name is a poor suggestion if the owner has it too, as every SeaORM struct is
        // a `Model`.
        let is_common = |ident| record.structs.iter().any(|owner| owner.split().1 == ident);
        let mut fix = match (claim.option, item.split().1) {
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
        let fault = format!(
            "{claim} belongs to {owner}, whose links would find rows of this entity\n{fix}"
        );
        Some(Mismatch::breaking(claim.option, fault))
    }
}

/// Compares the pk of a struct that `record` has, and whose forms are unchanged.
fn pk_mismatch(record: &Record, found: &FoundEntity) -> Option<Mismatch> {
    let own = || record.structs.iter().filter(|known| known.is(&found.item));
    let old = own().next().filter(|_| !own().any(|known| known.fits_pk(&found.item)))?;
    let detail = format!("the lock has its pk as `{}`", old.pk.as_ref()?);
    other_pk(found.declaration.name(), old, found)
        .or_else(|| Some(Mismatch::harmless("pk", detail)))
}

fn missing_struct(old: &Declaration, listed: Option<&LockedStruct>) -> Mismatch {
    let (name, path) = (Quoted(old.name()), listed.map_or("", |listed| &listed.path));
    let retire = command("retire", old.name());
    let fault = format!(
        "{name} is in the lock, and `{path}` is gone\n\
         if this is that entity, keep its ids with `name = {name}`\n\
         if this one is new, run `encoded-id lock`, or {retire} if that one was deleted"
    );
    Mismatch::breaking("name", fault)
}
