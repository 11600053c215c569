//! Warnings about Hashids salts, of which only the start counts. The build reports each salt, though
//! the lock has only its hash. None of this is an error, as such ids may have been issued.

use std::collections::BTreeSet;

use encoded_id_core::format::hashids;

use crate::declaration::syntax::Quoted;
use crate::declaration::{DeclaredForm, OptionValue, Salt};
use crate::model::FoundEntity;

/// The warnings without duplicates, as every build reports each entity again.
pub(crate) fn warnings(found: &[FoundEntity]) -> BTreeSet<String> {
    let forms = found.iter().flat_map(|found| {
        let forms = found.declaration.forms.iter().filter(|form| form.salt().is_some());
        forms.map(move |form| (found, form))
    });
    let forms: Vec<_> = forms.collect();
    let mut warnings = BTreeSet::new();
    for &(found, form) in &forms {
        warnings
            .extend(form.salt_env_warning().map(|warning| format!("{}: {warning}", found.site)));
        let name = found.declaration.name();
        for (other, other_form) in forms.iter().filter(|(other, _)| other.declaration.name() > name)
        {
            if form.differs_only_in_unused_salt(other_form) {
                warnings.insert(format!(
                    "{}: the salts of {} and {} differ only where Hashids ignores them, as an id without \
                     padding uses only the first {} characters, so an id of one can find a row of the other\n\
                     give the newer one a salt that starts differently, or if it has issued ids, move it to `sealed`",
                    other.site,
                    Quoted(name),
                    Quoted(other.declaration.name()),
                    hashids::used_salt_len(form.text("alphabet"), form.text("seps"), false),
                ));
            }
        }
    }
    warnings
}

impl DeclaredForm {
    /// `None` too if only the hash is known.
    fn salt(&self) -> Option<&str> {
        let Some(OptionValue::Salt(salt)) = self.options.get("salt") else { return None };
        salt.text.as_deref()
    }

    fn used_salt_len(&self) -> usize {
        hashids::used_salt_len(self.text("alphabet"), self.text("seps"), true)
    }

    fn differs_only_in_unused_salt(&self, other: &Self) -> bool {
        let used_part = |form: &Self| {
            // An id that needs no padding is the same under any `min_length`.
            let len = hashids::used_salt_len(form.text("alphabet"), form.text("seps"), false);
            let start: String = form.salt()?.chars().take(len).collect();
            (start.chars().count() == len).then(|| {
                let mut form = form.clone();
                form.options.retain(|name, _| !["salt_env", "min_length"].contains(name));
                form.options.insert("salt", OptionValue::Salt(Salt::new(start)));
                form
            })
        };
        (self.salt(), self.text("salt_env")) != (other.salt(), other.text("salt_env"))
            && used_part(self).zip(used_part(other)).is_some_and(|(a, b)| a.reads_like(&b))
    }

    /// Warns if Hashids ignores the end of `salt`, or most or all of `salt_env`.
    pub fn salt_warning(&self) -> Option<String> {
        self.salt_env_warning().or_else(|| {
            let is_long = self.salt()?.chars().count() > self.used_salt_len();
            is_long.then(|| self.long_salt("any salt that starts alike gives the same ids"))
        })
    }

    fn salt_env_warning(&self) -> Option<String> {
        let (variable, len) = (self.text("salt_env")?, self.salt()?.chars().count());
        let effect = match self.used_salt_len().saturating_sub(len) {
            0 => format!("the value of {variable} has no effect"),
            // A small alphabet leaves little of any salt.
            left if left < 8 && left < len => format!("only the first {left} of {variable} count"),
            _ => return None,
        };
        Some(format!(
            "{}; a shorter `salt` would change the ids, so if they must be hard to guess, move to `sealed`",
            self.long_salt(&effect)
        ))
    }

    fn long_salt(&self, effect: &str) -> String {
        let (used, len) = (self.used_salt_len(), self.salt().unwrap_or_default().chars().count());
        format!(
            "Hashids uses only the first {used} characters of a salt, and `salt` has {len}, so {effect}"
        )
    }
}
