//! Finds the issued ids that a new set of forms would no longer read as the same keys.

use std::fmt::{self, Display};

use encoded_id_core::key::KeyRange;

use crate::declaration::{DeclaredForm, Line};

/// A form whose ids are no longer all read.
pub(crate) struct Loss {
    pub(crate) line: Line,
    /// The new `max_key`, if it is the only cause of the loss. Keys up to it are still read.
    pub(crate) cap: Option<u64>,
}

/// The forms in `old` that those in `new` do not read in full.
pub(crate) fn losses(old: &[Line], new: &[Line]) -> Vec<Loss> {
    let loss = |line: &Line| {
        let is_read = |keys| is_read(&line.form, Some(keys), new);
        let caps = new.iter().filter_map(|line| line.max_key);
        let caps = caps.filter(|&cap| is_read(line.keys().up_to(Some(cap))));
        (!is_read(line.keys())).then(|| Loss { line: line.clone(), cap: caps.max() })
    };
    old.iter().filter_map(loss).collect()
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
    if old.ty.is_integer() {
        least <= old_least && old_greatest <= greatest
    } else {
        new.ty == old.ty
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
        holds_alike && form.global_fixed_text() == old.global_fixed_text()
    };
    forms().any(|form| form.reads_all_of(old)) && forms().any(wraps_alike)
}

impl Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (least, greatest) = self.line.keys().bounds();
        match self.cap {
            None => f.write_str("all ids")?,
            Some(cap) if i128::from(cap) >= greatest => f.write_str("the keys below 0")?,
            Some(cap) if least < 0 => write!(f, "the keys below 0 and above {cap}")?,
            Some(cap) => write!(f, "the keys above {cap}")?,
        }
        write!(f, " of `{}`", self.line)
    }
}
