//! Compares a lock with an earlier one. A revert or a deleted record leaves no other trace.

use std::format;
use std::string::String;
use std::vec::Vec;

use super::claim::succeeds;
use super::loss::{losses, retired_since};
use super::model::{FoundEntity, Lock, LockedStruct, Record};
use super::moves::{RecordsByName, changed_pk, other_rows};
use crate::declaration::Declaration;
use crate::declaration::syntax::Quoted;

impl Lock {
    /// An error for each entity of `earlier` with ids that this lock neither reads nor has retired.
    /// This lock is that of the entities `found`.
    pub fn breaks(&self, earlier: &Self, found: &[FoundEntity]) -> Vec<String> {
        let records: RecordsByName =
            earlier.records.iter().map(|(name, record)| (&**name, [record].into())).collect();
        let error = |(name, old): (&String, &Record)| {
            let empty = Record::default();
            let (new_name, new) = self.successor(name, old, earlier).unwrap_or((name, &empty));
            let lines = |record: &Record| record.live.iter().flat_map(Declaration::lines).collect();
            let (issued, read): (Vec<_>, Vec<_>) = (lines(old), lines(new));

            // An older `retired` line does not count, as ids may have been issued since.
            let retired = retired_since(&new.retired, &old.retired);
            let mut lost = losses(&issued, &[&*read, &retired].concat());
            lost.extend(losses(&old.retired, &[&*read, &new.retired].concat()));
            if !lost.is_empty() {
                let list: String = lost.iter().map(|loss| format!("\n  {loss}")).collect();
                let name = Quoted(name);
                return Some(format!("these ids of {name} are neither read nor retired:{list}"));
            }
            let heirs: Vec<_> =
                found.iter().filter(|found| found.declaration.name() == new_name).collect();
            if let (Some(gone), [heir, ..]) = (&old.gone, &heirs[..]) {
                // `--restore` keeps the retired lines, and a revert brings the old struct back.
                let is_restored = retired_since(&old.retired, &new.retired).is_empty();
                let is_old = |old: &LockedStruct| heirs.iter().any(|heir| heir.item.is(old));
                if is_restored {
                    return None;
                } else if gone.structs.iter().any(is_old) {
                    return changed_pk(name, &gone.structs, &heirs);
                }
                let (name, path) = (Quoted(name), &heir.item.path);
                return Some(format!(
                    "{name} was retired, and its old links would find rows of `{path}`"
                ));
            }
            other_rows(name, old, &heirs, found, &records)
                .filter(|_| !losses(&issued, &retired).is_empty())
        };
        earlier.records.iter().filter_map(error).collect()
    }

    /// The record that `old` has become. One that `earlier` had beside it is another entity's.
    fn successor(&self, name: &str, old: &Record, earlier: &Self) -> Option<(&String, &Record)> {
        let renamed = || {
            let old = &old.live.as_ref()?.forms[0];
            let mut newcomers =
                self.records.iter().filter(|(name, _)| !earlier.records.contains_key(*name));
            newcomers.find(|(_, record)| succeeds(record.forms(), old))
        };
        self.records.get_key_value(name).or_else(renamed)
    }
}
