//! Any text could be a `raw` string key, so each form beside such keys takes some texts from them.
//!
//! `codec/reserved.rs` in the runtime applies these rules to a text.

use std::fmt::{self, Display};

use encoded_id_core::format::{FormatKind, global};
use encoded_id_core::key::KeyKind;

use crate::declaration::syntax::Quoted;
use crate::declaration::{DeclaredForm, FixedText, Line};

#[derive(Clone, PartialEq)]
pub(crate) enum TakenTexts {
    /// Those that fit a template.
    Template(FixedText),
    /// The base64 of any bytes that start with this namespace and its colon.
    Namespace(String),
    /// The base64 of any bytes that have a colon and start with this, such as `reaction/`.
    Root(String),
    /// Those with the prefix, length and characters of a sealed id.
    Sealed { prefix: String, is_caseless: bool },
}

/// The texts that are keys of `line` among the `old` forms, and are not among the `new` ones.
pub(crate) fn newly_taken(line: &Line, old: &[Line], new: &[Line]) -> Vec<TakenTexts> {
    let is_bare = line.form.format == FormatKind::Raw && line.form.template().is_none();
    if !line.keys().parts.is(KeyKind::String) || line.form.format.spec().hides_key {
        return Vec::new();
    }
    // A global id holds either a key or a sealed id, so those two meet in any format.
    let takes = |other: &DeclaredForm| {
        is_bare
            || other.format == FormatKind::Sealed
                && other.global_fixed_text() == line.form.global_fixed_text()
    };
    let texts = |other: &Line| TakenTexts::of(&other.form).filter(|_| takes(&other.form));
    let mut taken: Vec<_> = old.iter().filter_map(texts).collect();
    let known = taken.len();
    for texts in new.iter().filter_map(texts) {
        if !taken.iter().any(|known| known.contains(&texts)) {
            taken.push(texts);
        }
    }
    taken.split_off(known)
}

pub(crate) fn any_of(taken: &[TakenTexts]) -> String {
    taken.iter().map(TakenTexts::to_string).collect::<Vec<_>>().join(" or ")
}

impl TakenTexts {
    fn of(form: &DeclaredForm) -> Option<Self> {
        let text = form.fixed_text()?;
        Some(match global::root(&form.namespace) {
            _ if form.format == FormatKind::Sealed => Self::Sealed {
                prefix: text.before,
                is_caseless: form.options.contains_key("caseless"),
            },
            _ if form.format != FormatKind::Global || form.template().is_some() => {
                Self::Template(text)
            }
            Some(root) => Self::Root(root.into()),
            None => Self::Namespace(text.before),
        })
    }

    /// What the texts start with, once they are out of base64. `None` if they are not in base64.
    fn decoded_start(&self) -> Option<&str> {
        match self {
            Self::Template(text) => text.is_base64.then_some(&text.before),
            Self::Namespace(start) | Self::Root(start) => Some(start),
            Self::Sealed { .. } => None,
        }
    }

    fn contains(&self, other: &Self) -> bool {
        let other_start = other.decoded_start().unwrap_or_default();
        match (self, other) {
            (Self::Template(own), Self::Template(other)) => {
                own.is_base64 == other.is_base64
                    && other.before.starts_with(&own.before)
                    && other.after.ends_with(&own.after)
            }
            (Self::Sealed { .. }, _) => self == other,
            (Self::Template(_), _) => false,
            (Self::Namespace(start), _) => other_start.starts_with(start),
            (Self::Root(root), _) => {
                self == other || other_start.starts_with(root) && other_start.contains(':')
            }
        }
    }
}

/// Completes the words "the keys that ...".
impl Display for TakenTexts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Template(FixedText { is_base64, before, after }) => {
                let verb = if *is_base64 { "are the base64 of" } else { "fit" };
                write!(f, "{verb} {}", Quoted(&format!("{before}{{}}{after}")))?;
            }
            Self::Namespace(start) => {
                write!(f, "are the base64 of {}", Quoted(&format!("{start}{{}}")))?;
            }
            Self::Sealed { prefix, is_caseless } => {
                let (prefix, case) =
                    (Quoted(prefix), if *is_caseless { ", in any letter case" } else { "" });
                write!(
                    f,
                    "look like a sealed id ({prefix} and then only letters and digits{case})"
                )?;
            }
            Self::Root(root) => {
                write!(f, "are the base64 of {}", Quoted(&format!("{root}{{}}:{{}}")))?;
            }
        }
        // Something to search the table for.
        let start: String =
            global::base64_start(self.decoded_start().unwrap_or_default()).collect();
        if start.is_empty() { Ok(()) } else { write!(f, " (they start with \"{start}\")") }
    }
}
