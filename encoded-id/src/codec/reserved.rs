//! Any text could be a string key, so the forms beside one that shows such keys reserve some texts.

use super::{Codec, Form};
use crate::format::Format;
#[cfg(feature = "alloc")]
use crate::key::KeyKind;
use crate::key::KeyRef;

impl Codec {
    /// Whether `format` is a bare `raw` that must leave `text` to a `global` form or a template.
    #[cfg(feature = "alloc")]
    pub(super) fn belongs_to_other_form(&self, format: &Format, text: &str) -> bool {
        let claims = |form: &Form| match &form.format {
            Format::Global(global) => global.claims(text),
            format => format.template().is_some_and(|template| template.strip(text).is_some()),
        };
        self.keys.parts.is(KeyKind::String) && format.is_bare() && self.forms().any(claims)
    }

    #[cfg(not(feature = "alloc"))]
    pub(super) fn belongs_to_other_form(&self, _: &Format, _: &str) -> bool {
        false
    }

    /// Whether `form` would put `key` where a sealed id may stand, and the key looks like one. That
    /// is so for a bare `raw`, and inside the global ids of one namespace.
    #[cfg(feature = "sealed")]
    #[inline]
    pub(super) fn looks_sealed(&self, form: &Form, key: KeyRef<'_>) -> bool {
        let KeyRef::Text(key) = key else { return false };
        let claims = |other: &Form| {
            matches!(other.format, Format::Sealed(sealed) if sealed.claims(key, self.keys))
                && (form.format.is_bare() || form.wraps_as(other))
        };
        !form.format.kind().spec().hides_key && self.forms().any(claims)
    }

    #[cfg(not(feature = "sealed"))]
    pub(super) fn looks_sealed(&self, _: &Form, _: KeyRef<'_>) -> bool {
        false
    }
}
