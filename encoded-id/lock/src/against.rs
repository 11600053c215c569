//! `lock --against`: compares a lock with an earlier one, which is the only way to notice a revert
//! or a deleted record.

use std::slice;

use crate::claim::SharedClaim;
use crate::declaration::Declaration;
use crate::declaration::syntax::Quoted;
use crate::loss::{losses, retired_since, unread};
use crate::model::{FoundEntity, Lock, LockedStruct, Record};
use crate::moves::{RecordsByName, changed_pk, wrong_rows};

impl Lock {
    /// An error for each entity of `earlier` with ids that this lock neither reads nor has retired,
    /// or that another entity now reads. `found` are the entities that this lock was made from.
    pub fn broken_since(&self, earlier: &Self, found: &[FoundEntity]) -> Vec<String> {
        let records: RecordsByName =
            earlier.records.iter().map(|(name, record)| (&**name, [record].into())).collect();
        let error = |(name, old): (&String, &Record)| {
            let new_name = self.name_for(name, old, earlier);
            let empty = Record::default();
            let new = self.records.get(new_name).unwrap_or(&empty);
            let lines = |record: &Record| record.live.iter().flat_map(Declaration::lines).collect();
            let (issued, read): (Vec<_>, Vec<_>) = (lines(old), lines(new));

            // A `retired` line that `earlier` already had does not count, as the form may have
            // issued ids since.
            let retired = retired_since(&new.retired, &old.retired);
            let mut lost = losses(&issued, &read, &retired);
            lost.extend(unread(&old.retired, &[&*read, &new.retired].concat()));
            if !lost.is_empty() {
                let list: String = lost.iter().map(|loss| format!("\n  {loss}")).collect();
                let name = Quoted(name);
                return Some(format!("these ids of {name} are neither read nor retired:{list}"));
            }
            let new_structs: Vec<_> =
                found.iter().filter(|found| found.declaration.name() == new_name).collect();
            if let (Some(gone), [new_struct, ..]) = (&old.gone, &new_structs[..]) {
                // `--restore` keeps the retired lines, and a revert brings the old struct back.
                let is_restored = retired_since(&old.retired, &new.retired).is_empty();
                let is_old = |old: &LockedStruct| {
                    new_structs.iter().any(|new_struct| new_struct.item.is(old))
                };
                if is_restored {
                    return None;
                } else if gone.structs.iter().any(is_old) {
                    return changed_pk(name, &gone.structs, &new_structs);
                }
                let (name, path) = (Quoted(name), &new_struct.item.path);
                return Some(format!(
                    "{name} was retired, and its old links would find rows of `{path}`"
                ));
            }
            wrong_rows(name, old, &new_structs, found, &records)
                .filter(|_| !unread(&issued, &retired).is_empty())
        };
        let taken = self.shared_claims().into_iter().find(|shared| self.is_taken(shared, earlier));
        let errors = earlier.records.iter().filter_map(error);
        errors.chain(taken.map(|shared| shared.to_string())).collect()
    }

    /// The name that a record of `earlier` has in this lock, or would have.
    fn name_for<'a>(&'a self, name: &'a str, old: &Record, earlier: &Self) -> &'a str {
        let gone = old.gone.as_ref().map(|gone| &gone.line.form);
        let form = old.live.as_ref().map(|live| &live.forms[0]).or(gone);
        form.and_then(|form| self.successor(form, slice::from_ref(earlier))).unwrap_or(name)
    }

    /// Whether the reader has its claim from another entity of `earlier`. Git can merge two locks
    /// in that way without a conflict.
    fn is_taken(&self, SharedClaim { reader, claim, .. }: &SharedClaim, earlier: &Self) -> bool {
        let mut holders = earlier.records.iter().filter(|(_, old)| old.has_claim(claim)).peekable();
        holders.peek().is_some()
            && holders.all(|(name, old)| self.name_for(name, old, earlier) != *reader)
    }
}
