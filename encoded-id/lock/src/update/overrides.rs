//! What the user allows.

use encoded_id_core::format::FormatKind;

use super::Update;
use crate::declaration::syntax::Quoted;
use crate::declaration::words::{choose, closest};
use crate::loss::{Loss, LostIds};

/// The flags of `lock`, each with the names of its entities.
#[derive(Default)]
pub struct Overrides {
    /// A name, or `NAME:FORMAT`.
    pub retire: Vec<String>,
    /// These may have a new or lower `max_key`.
    pub cap: Vec<String>,
    /// These may have a new form beside `raw` string keys.
    pub reserve: Vec<String>,
    /// These may come back from being retired.
    pub restore: Vec<String>,
    pub share: Vec<String>,
    /// These stay as they are, though the build does not have them.
    pub keep: Vec<String>,
    pub strict: bool,
}

impl Overrides {
    pub fn names(&self) -> impl Iterator<Item = &String> {
        let Self { retire, cap, reserve, restore, share, keep, strict: _ } = self;
        [retire, cap, reserve, restore, share, keep].into_iter().flatten()
    }
}

pub(super) fn has(names: &[String], name: &str) -> bool {
    names.iter().any(|given| given == name)
}

impl Update<'_> {
    /// An error for each flag that names no entity, or no format.
    pub(super) fn unknown_names(&self) -> Vec<String> {
        let known: Vec<_> = self.old.keys().chain(self.groups.keys()).copied().collect();
        let formats: Vec<_> = FormatKind::ALL.iter().map(|format| format.spec().name).collect();
        let error = |given: &String| {
            let with_format =
                self.name_and_format(given).filter(|_| has(&self.overrides.retire, given));
            let name = match with_format {
                Some((name, format)) if formats.contains(&format) => name,
                Some((name, format)) if known.contains(&name) => {
                    let (quoted, remedy) = (Quoted(format), choose(format, &formats));
                    return Some(format!("there is no format {quoted}; {remedy}"));
                }
                _ => given,
            };
            (!known.contains(&name)).then(|| {
                let offer = closest(name, &known)
                    .map(|at| format!("; did you mean {}?", Quoted(known[at])));
                format!("there is no entity {}{}", Quoted(name), offer.unwrap_or_default())
            })
        };
        self.overrides.names().filter_map(error).collect()
    }

    /// Splits `NAME:FORMAT`, unless an entity has the whole text as its name.
    fn name_and_format<'a>(&self, given: &'a str) -> Option<(&'a str, &'a str)> {
        given.rsplit_once(':').filter(|_| !self.is_name(given))
    }

    pub(super) fn is_name(&self, text: &str) -> bool {
        self.old.contains_key(text) || self.groups.contains_key(text)
    }

    /// Whether `--retire` names the entity, alone or with this format.
    pub(super) fn retires(&self, name: &str, format: FormatKind) -> bool {
        self.overrides.retire.iter().any(|given| {
            given == name || self.name_and_format(given) == Some((name, format.spec().name))
        })
    }

    /// Whether a flag gives up these ids of the entity `name`.
    pub(super) fn gives_up(&self, name: &str, loss: &Loss) -> bool {
        let is_retired = self.retires(name, loss.line.form.format);
        match loss.ids {
            LostIds::All => is_retired,
            LostIds::Above(_) => is_retired || has(&self.overrides.cap, name),
            // The form is still read, so `NAME:raw` is meant for another.
            LostIds::Taken(_) => {
                has(&self.overrides.retire, name) || has(&self.overrides.reserve, name)
            }
        }
    }
}
