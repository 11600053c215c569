//! `lock --against`: compares a lock with an earlier one, which is the only way to notice a revert
//! or a deleted record.

use crate::claim::may_continue;
use crate::declaration::Declaration;
use crate::declaration::syntax::Quoted;
use crate::loss::{losses, retired_since};
use crate::model::{FoundEntity, Lock, LockedStruct, Record};
use crate::moves::{RecordsByName, changed_pk, wrong_rows};

impl Lock {
    /// An error for each entity of `earlier` with ids that this lock neither reads nor has retired.
    /// `found` are the entities that this lock was made from.
    pub fn broken_since(&self, earlier: &Self, found: &[FoundEntity]) -> Vec<String> {
        let records: RecordsByName =
            earlier.records.iter().map(|(name, record)| (&**name, [record].into())).collect();
        let error = |(name, old): (&String, &Record)| {
            let empty = Record::default();
            let (new_name, new) = self.record_for(name, old, earlier).unwrap_or((name, &empty));
            let lines = |record: &Record| record.live.iter().flat_map(Declaration::lines).collect();
            let (issued, read): (Vec<_>, Vec<_>) = (lines(old), lines(new));

            // A `retired` line that `earlier` already had does not count, as the form may have
            // issued ids since.
            let retired = retired_since(&new.retired, &old.retired);
            let mut lost = losses(&issued, &[&*read, &retired].concat());
            lost.extend(losses(&old.retired, &[&*read, &new.retired].concat()));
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
                .filter(|_| !losses(&issued, &retired).is_empty())
        };
        earlier.records.iter().filter_map(error).collect()
    }

    /// This lock's record for `old`, under the same name or a new one. A name that `earlier` also
    /// had belongs to another entity, so it cannot be the new one.
    fn record_for(&self, name: &str, old: &Record, earlier: &Self) -> Option<(&String, &Record)> {
        let renamed = || {
            let old = &old.live.as_ref()?.forms[0];
            let mut added =
                self.records.iter().filter(|(name, _)| !earlier.records.contains_key(*name));
            added.find(|(_, record)| may_continue(record.forms(), old))
        };
        self.records.get_key_value(name).or_else(renamed)
    }
}
