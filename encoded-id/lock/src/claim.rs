//! Claims: the names and the fixed texts that an entity has used, and that no other entity may ever
//! take.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use crate::declaration::syntax::Quoted;
use crate::declaration::{DeclaredForm, FixedText};
use crate::model::{Lock, Record};

#[derive(Clone)]
pub(crate) struct Claim<'a> {
    pub(crate) subject: Subject<'a>,
    /// The option that makes the claim, and its value.
    pub(crate) option: &'static str,
    value: &'a str,
}

/// What is claimed, however it is spelled.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject<'a> {
    Name(&'a str),
    FixedText(FixedText),
}

/// A claim that one entity reads ids with, and that another has too.
pub(crate) struct SharedClaim<'a> {
    pub(crate) reader: &'a str,
    pub(crate) claim: Claim<'a>,
    pub(crate) other: &'a str,
    pub(crate) other_claim: Claim<'a>,
    /// False if the other entity has retired the form.
    pub(crate) other_reads: bool,
}

impl Claim<'_> {
    pub(crate) fn is_spelled_as(&self, other: &Self) -> bool {
        (self.option, self.value) == (other.option, other.value)
    }
}

/// The claims that outlast a new format: the name, and the text around a global id.
pub(crate) fn identity(form: &DeclaredForm) -> [Claim<'_>; 2] {
    let (option, value) = match form.template() {
        Some(template) => ("template", template),
        None => ("namespace", &*form.namespace),
    };
    [
        Claim { subject: Subject::Name(&form.name), option: "name", value: &form.name },
        Claim { subject: Subject::FixedText(form.global_fixed_text()), option, value },
    ]
}

pub(crate) fn claims<'a>(
    forms: impl IntoIterator<Item = &'a DeclaredForm>,
) -> impl Iterator<Item = Claim<'a>> {
    forms.into_iter().flat_map(|form| {
        let prefix = form.text("prefix").zip(form.fixed_text()).map(|(value, text)| Claim {
            subject: Subject::FixedText(text),
            option: "prefix",
            value,
        });
        identity(form).into_iter().chain(prefix)
    })
}

impl Record {
    /// The forms that the entity reads, and those that it has retired.
    pub(crate) fn forms(&self) -> impl Iterator<Item = &DeclaredForm> {
        let live = self.live.iter().flat_map(|live| &live.forms);
        live.chain(self.retired.iter().map(|line| &line.form))
    }

    /// Includes the claims of retired forms: if another entity took one, old links would find its
    /// rows.
    pub(crate) fn has_claim(&self, claim: &Claim) -> bool {
        claims(self.forms()).any(|own| own.subject == claim.subject)
    }

    pub(crate) fn reads_with(&self, claim: &Claim) -> bool {
        let forms = self.live.iter().flat_map(|live| &live.forms);
        claims(forms).any(|own| own.subject == claim.subject)
    }
}

impl Lock {
    pub(crate) fn shared_claims(&self) -> Vec<SharedClaim<'_>> {
        let mut holders = BTreeMap::<_, Vec<_>>::new();
        for (name, record) in &self.records {
            for claim in claims(record.forms()) {
                holders.entry(claim.subject.clone()).or_default().push((&**name, record, claim));
            }
        }
        let mut shared = Vec::new();
        for holders in holders.values().filter(|holders| holders.len() > 1) {
            let readers = holders.iter().filter(|(_, record, claim)| record.reads_with(claim));
            for (reader, _, claim) in readers {
                let others = holders.iter().filter(|(other, ..)| other != reader);
                shared.extend(others.map(|(other, record, other_claim)| SharedClaim {
                    reader,
                    claim: claim.clone(),
                    other,
                    other_claim: other_claim.clone(),
                    other_reads: record.reads_with(claim),
                }));
            }
        }
        shared
    }
}

impl SharedClaim<'_> {
    /// The two entities, in order of name.
    pub(crate) fn pair(&self) -> [&str; 2] {
        [self.reader.min(self.other), self.reader.max(self.other)]
    }
}

impl Display for Claim<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} {}", self.option, Quoted(self.value))
    }
}

impl Display for SharedClaim<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { claim, other_claim, .. } = self;
        let (reader, other) = (Quoted(self.reader), Quoted(self.other));
        if claim.is_spelled_as(other_claim) {
            write!(f, "{other} and {reader} both have or had {claim}")?;
        } else {
            write!(
                f,
                "{claim} of {reader} puts the same text in an id as {other_claim} of {other}"
            )?;
        }
        write!(f, ", so a link of {other} could find a row of {reader}")
    }
}
