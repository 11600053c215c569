//! Finds the issued ids that a new set of forms would no longer read as the same keys.

use std::fmt::{self, Display};

use encoded_id_core::key::KeyRange;

use crate::declaration::{DeclaredForm, Line};
use crate::taken::{TakenTexts, any_of, newly_taken};

/// A form whose ids are no longer all read.
pub(crate) struct Loss {
    pub(crate) line: Line,
    pub(crate) ids: LostIds,
}

pub(crate) enum LostIds {
    All,
    /// A new `max_key` is the only cause. Keys up to it are still read.
    Above(u64),
    /// Forms that were added beside this one take these string keys from it.
    Taken(Vec<TakenTexts>),
}

/// The forms in `old` that those in `new` do not read in full. `old` need not be the forms of one
/// declaration, so texts that one form takes from another are left out.
pub(crate) fn unread(old: &[Line], new: &[Line]) -> Vec<Loss> {
    old.iter().filter_map(|line| unread_ids(line, new).map(|ids| Loss::new(line, ids))).collect()
}

/// The ids that are lost when an entity's forms go from `old` to `new`, unless they are `retired`.
pub(crate) fn losses(old: &[Line], new: &[Line], retired: &[Line]) -> Vec<Loss> {
    let read_or_retired = [new, retired].concat();
    let loss = |line: &Line| match unread_ids(line, new) {
        Some(ids) => unread_ids(line, &read_or_retired).map(|_| Loss::new(line, ids)),
        None => {
            let taken = newly_taken(line, old, new);
            let is_lost = !taken.is_empty() && unread_ids(line, retired).is_some();
            is_lost.then(|| Loss::new(line, LostIds::Taken(taken)))
        }
    };
    old.iter().filter_map(loss).collect()
}

fn unread_ids(line: &Line, new: &[Line]) -> Option<LostIds> {
    let is_read = |keys| is_read(&line.form, Some(keys), new);
    let caps = new.iter().filter_map(|line| line.max_key);
    let caps = caps.filter(|&cap| is_read(line.keys().up_to(Some(cap))));
    (!is_read(line.keys())).then(|| caps.max().map_or(LostIds::All, LostIds::Above))
}

impl Loss {
    fn new(line: &Line, ids: LostIds) -> Self {
        Self { line: line.clone(), ids }
    }
}

/// The `retired` lines that an `earlier` list did not have, or had less often.
pub(crate) fn retired_since(retired: &[Line], earlier: &[Line]) -> Vec<Line> {
    let mut lines = retired.to_vec();
    for line in earlier {
        if let Some(index) = lines.iter().position(|own| own == line) {
            lines.remove(index);
        }
    }
    lines
}

/// Whether every key in `old` is also in `new`.
pub(crate) fn contains_keys(new: KeyRange, old: KeyRange) -> bool {
    let ((least, greatest), (old_least, old_greatest)) = (new.bounds(), old.bounds());
    if old.parts.is_tuple() {
        let (new, old) = (new.parts.types(), old.parts.types());
        let contains = |(&new, &old)| contains_keys(KeyRange::of(new), KeyRange::of(old));
        new.len() == old.len() && new.iter().zip(old).all(contains)
    } else if old.parts.is_integer() {
        least <= old_least && old_greatest <= greatest
    } else {
        new.parts == old.parts
    }
}

/// Whether `new` reads both the form's ids and its global ids, for all of `keys` if any are given.
pub(crate) fn is_read(old: &DeclaredForm, keys: Option<KeyRange>, new: &[Line]) -> bool {
    let forms = || {
        let lines =
            new.iter().filter(|line| keys.is_none_or(|keys| contains_keys(line.keys(), keys)));
        lines.map(|line| &line.form)
    };
    let hides_key = |form: &DeclaredForm| form.format.spec().hides_key;
    let wraps_alike = |form: &DeclaredForm| {
        let holds_alike = if hides_key(old) { form.reads_like(old) } else { !hides_key(form) };
        holds_alike
            && form.global_fixed_text() == old.global_fixed_text()
            && form.separators() == old.separators()
    };
    forms().any(|form| form.reads_all_of(old)) && forms().any(wraps_alike)
}

impl Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (least, greatest) = self.line.keys().bounds();
        match self.ids {
            LostIds::All => f.write_str("all ids")?,
            LostIds::Above(cap) if i128::from(cap) >= greatest => {
                f.write_str("the keys below 0")?
            }
            LostIds::Above(cap) if least < 0 => write!(f, "the keys below 0 and above {cap}")?,
            LostIds::Above(cap) => write!(f, "the keys above {cap}")?,
            LostIds::Taken(ref taken) => write!(f, "the keys that {}", any_of(taken))?,
        }
        write!(f, " of `{}`", self.line)
    }
}
