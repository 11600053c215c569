//! Claims: the names, prefixes, namespaces and templates that an entity has used, and that no other
//! entity may ever take.

use std::fmt::{self, Display};

use crate::declaration::DeclaredForm;
use crate::declaration::syntax::Quoted;
use crate::model::Record;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Claim<'a> {
    pub(crate) option: &'static str,
    pub(crate) value: &'a str,
}

pub(crate) fn claims<'a>(
    forms: impl IntoIterator<Item = &'a DeclaredForm>,
) -> impl Iterator<Item = Claim<'a>> {
    forms.into_iter().flat_map(|form| {
        let labels = [("name", &*form.name), ("namespace", &*form.namespace)];
        let options = [("prefix", form.text("prefix")), ("template", form.template())];
        let options = options.into_iter().filter_map(|(option, value)| Some((option, value?)));
        labels.into_iter().chain(options).map(|(option, value)| Claim { option, value })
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
    pub(crate) fn claims(&self) -> impl Iterator<Item = Claim<'_>> {
        claims(self.forms())
    }
}

/// Whether an entity with these `forms` could be the one whose current form was `old`: some form
/// shares its name, namespace or template.
pub(crate) fn may_continue<'a>(
    forms: impl IntoIterator<Item = &'a DeclaredForm>,
    old: &DeclaredForm,
) -> bool {
    forms.into_iter().any(|form| {
        form.name == old.name
            || form.namespace == old.namespace
            || form.template().is_some() && form.template() == old.template()
    })
}

impl Display for Claim<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {} {}", self.option, Quoted(self.value))
    }
}
