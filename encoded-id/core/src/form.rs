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
    /// That of an `accept`, which narrows the entity's.
    pub max_key: Option<u64>,
    /// The same for those forms of an entity that read each other's ids.
    pub reading: usize,
}

impl Form {
    /// Those of the entity's `keys` that this form is for.
    #[inline]
    pub const fn keys(&self, keys: KeyRange) -> KeyRange {
        keys.up_to(self.max_key)
    }

    /// What stands around the payload of a global id. A form with a template is its own global id.
    #[inline]
    pub const fn global_frame(&self) -> Frame {
        match self.format.template() {
            Some(template) => template,
            None => Frame::namespace(self.namespace),
        }
    }

    /// Whether its global ids are in base64, as all are but those of a `raw` template.
    #[inline]
    pub const fn has_base64_global_ids(&self) -> bool {
        !matches!(self.format, Format::Raw(_)) || self.format.is_bare()
    }

    /// The format of what a global id holds.
    #[inline]
    pub const fn payload_format(&self) -> &Format {
        if self.format.kind().spec().hides_key { &self.format } else { &Format::RAW }
    }
}
