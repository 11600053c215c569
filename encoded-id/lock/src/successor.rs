//! Which entity an old record has become.

use crate::claim::identity;
use crate::declaration::DeclaredForm;
use crate::model::{Lock, Record};

/// Whether an entity with these `forms` could be the one whose current form was `old`: some form
/// has its name, or the same text around its global ids.
pub(crate) fn may_continue<'a>(
    forms: impl IntoIterator<Item = &'a DeclaredForm>,
    old: &DeclaredForm,
) -> bool {
    let old = identity(old);
    let mut claims = forms.into_iter().flat_map(identity);
    claims.any(|claim| old.iter().any(|old| old.subject == claim.subject))
}

/// As `may_continue`, but a namespace does not stand for a template.
pub(crate) fn continues_as_spelled<'a>(
    forms: impl IntoIterator<Item = &'a DeclaredForm>,
    old: &DeclaredForm,
) -> bool {
    let old = identity(old);
    let mut claims = forms.into_iter().flat_map(identity);
    claims.any(|claim| {
        old.iter().any(|old| old.subject == claim.subject && old.is_spelled_as(&claim))
    })
}

impl Lock {
    /// The name in this lock of the entity whose form in the `earlier` locks was `old`.
    pub(crate) fn successor(&self, old: &DeclaredForm, earlier: &[Self]) -> Option<&str> {
        let same = self.records.get_key_value(&old.name).map(|(name, _)| &**name);
        same.or_else(|| self.new_name(old, earlier))
    }

    /// As `successor`, but never the name that `old` has.
    pub(crate) fn new_name(&self, old: &DeclaredForm, earlier: &[Self]) -> Option<&str> {
        let records = |name| earlier.iter().filter_map(move |lock| lock.records.get::<str>(name));
        // A name that had a record is another entity, unless a side of a merge renamed `old` to it.
        let is_free = |name| {
            records(name).next().is_none()
                || records(name).any(|own| records(&old.name).any(|old| are_one_entity(own, old)))
        };
        let mut others = self.records.iter().filter(|(name, _)| **name != old.name);
        let found =
            others.find(|(name, record)| may_continue(record.forms(), old) && is_free(name));
        found.map(|(name, _)| &**name)
    }
}

/// The spelling must match too, as a lock may hold two entities that differ only in that.
fn are_one_entity(a: &Record, b: &Record) -> bool {
    b.forms().any(|form| continues_as_spelled(a.forms(), form))
        || a.structs.iter().any(|own| b.structs.iter().any(|other| own.is(other)))
}
