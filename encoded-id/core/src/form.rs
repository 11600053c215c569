//! One way that an entity's ids are, or once were, written.

use crate::format::Format;
use crate::key::Keys;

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
    pub const fn keys(&self, keys: Keys) -> Keys {
        keys.up_to(self.max_key)
    }

    /// The format of what follows the colon in a global id.
    #[inline]
    pub const fn payload_format(&self) -> &Format {
        if self.format.kind().spec().hides_key { &self.format } else { &Format::RAW }
    }
}
