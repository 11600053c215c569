//! One way that an entity's ids are, or once were, written.

use crate::format::Format;
use crate::frame::Frame;
use crate::key::KeyRange;

pub struct Form {
    pub name: &'static str,
    /// The namespace of this form's global ids.
    pub namespace: &'static str,
    pub format: Format,
    pub rollback: bool,
    /// The `max_key` of an `accept`, which narrows the entity's key range.
    pub max_key: Option<u64>,
    /// Group number. Forms that read each other's ids share one, and skip the overlap check.
    pub group: usize,
}

impl Form {
    /// The entity's `keys`, narrowed by this form's `max_key`.
    #[inline]
    pub const fn keys(&self, keys: KeyRange) -> KeyRange {
        keys.up_to(self.max_key)
    }

    /// The text around the payload of a global id: the form's template, or else `namespace:`.
    #[inline]
    pub const fn global_frame(&self) -> Frame {
        match self.format.template() {
            Some(template) => template,
            None => Frame::namespace(self.namespace),
        }
    }

    /// Whether the form's global ids are in base64. Only those of `raw` with a template are not.
    #[inline]
    pub const fn has_base64_global_ids(&self) -> bool {
        !matches!(self.format, Format::Raw(_)) || self.format.is_bare()
    }

    /// Whether both forms put the same text around the payload of a global id.
    pub const fn wraps_as(&self, other: &Self) -> bool {
        self.global_frame().is(&other.global_frame())
            && self.has_base64_global_ids() == other.has_base64_global_ids()
    }

    /// The format of a global id's payload: the form's own if that hides the key, or else `raw`.
    #[inline]
    pub const fn payload_format(&self) -> Format {
        if self.format.kind().spec().hides_key { self.format } else { self.format.key_text() }
    }
}
