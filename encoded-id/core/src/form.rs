//! One way that an entity's ids are, or once were, written.

use crate::format::Format;

pub struct Form {
    pub name: &'static str,
    /// The namespace of this form's global ids.
    pub namespace: &'static str,
    pub format: Format,
    pub rollback: bool,
    /// The same for those forms of an entity that read each other's ids.
    pub reading: usize,
}

impl Form {
    /// The format of what follows the colon in a global id.
    #[inline]
    pub const fn payload_format(&self) -> &Format {
        if self.format.kind().spec().hides_key { &self.format } else { &Format::RAW }
    }
}
