//! Keeps each entity's claims from the others.

use std::collections::BTreeSet;

use super::Update;
use crate::claim::SharedClaim;
use crate::declaration::syntax::Quoted;
use crate::mismatch::command;
use crate::model::Lock;

impl Update<'_> {
    /// The errors and the warnings, at most one for each pair of entities.
    pub(super) fn check_claims(&self) -> (Vec<String>, Vec<String>) {
        let mut shared = self.new.shared_claims();
        // Of two entities that both read with a claim, the one that is new to it gets the error.
        shared.sort_by_key(|shared| self.had_before(shared));
        let (allowed, refused): (Vec<_>, Vec<_>) =
            shared.iter().partition(|shared| self.allows(shared));
        let error = |shared: &SharedClaim| {
            let (reader, other) = (Quoted(shared.reader), Quoted(shared.other));
            let option = shared.claim.option;
            match (self.had_before(shared), shared.other_reads) {
                (true, true) => format!("{shared}\ngive the newer one its own `{option}`"),
                (true, false) => format!(
                    "{shared}\ngive {reader} its own `{option}`, or if those ids of {other} never \
                     went out, run {}",
                    command("retire", shared.other),
                ),
                (false, false)
                    if option == "name" && self.new.records[shared.other].live.is_none() =>
                {
                    format!(
                        "{shared}\ngive {reader} its own `name`, in each `accept` too, or if it is the \
                     old entity, run {}",
                        command("restore", shared.other),
                    )
                }
                (false, _) => format!("{shared}\ngive {reader} its own `{option}`"),
            }
        };
        let warnings = one_for_each_pair(allowed).map(SharedClaim::to_string);
        (one_for_each_pair(refused).map(error).collect(), warnings.collect())
    }

    /// Whether the reader already had this claim.
    fn had_before(&self, SharedClaim { reader, claim, .. }: &SharedClaim) -> bool {
        self.continued.get(reader).into_iter().flatten().any(|old| old.has_claim(claim))
    }

    /// An entity may go on with a claim that the lock already shares. After a merge, it may also keep
    /// one that the other entity gives up.
    fn allows(&self, shared: &SharedClaim) -> bool {
        let is_held = |lock: &Lock| {
            lock.shared_claims().iter().any(|old| old.claim.subject == shared.claim.subject)
        };
        let is_given_up = || {
            let old = self.continued.get(shared.other).into_iter().flatten();
            let names = old.filter_map(|old| Some(old.live.as_ref()?.name())).chain([shared.other]);
            let retired = &self.new.records[shared.other].retired;
            names
                .into_iter()
                .any(|name| retired.iter().any(|line| self.retires(name, line.form.format)))
        };
        self.had_before(shared)
            && match shared.other_reads {
                // No release has written a lock in which two entities read with one spelling, so
                // git has merged it.
                true => {
                    !shared.claim.is_spelled_as(&shared.other_claim)
                        && self.sides.iter().any(is_held)
                }
                false => self.sides.iter().any(is_held) || is_given_up(),
            }
    }
}

fn one_for_each_pair<'a>(
    shared: Vec<&'a SharedClaim<'a>>,
) -> impl Iterator<Item = &'a SharedClaim<'a>> {
    let mut seen = BTreeSet::new();
    shared.into_iter().filter(move |shared| seen.insert(shared.pair()))
}
