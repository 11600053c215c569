//! An id, and the form that it came in.

use core::fmt::{self, Debug};

use super::Id;
use crate::codec::Parsed;
use crate::entity::Entity;
use crate::error::Error;
use crate::key::Repr;
use crate::migration::{FormatKind, Legacy};

/// An id and the form it came in, from [`Id::parse_tracked`].
pub struct Tracked<E: Entity> {
    id: Id<E>,
    legacy: Option<Legacy>,
}

impl<E: Entity> Tracked<E> {
    pub(crate) fn new(parsed: Parsed) -> Result<Self, Error> {
        let legacy = parsed.legacy;
        Ok(Self { id: Id::from_parsed(parsed)?, legacy })
    }

    /// The id, which encodes to the current form.
    #[must_use]
    pub fn id(&self) -> Id<E> {
        self.id.clone()
    }

    /// Whether to redirect the client to the current id.
    ///
    /// That is so for an older form, unless the current id is sealed and the older one could have
    /// been made up. A redirect would then give anyone the sealed id of any key.
    #[must_use]
    pub fn should_redirect(&self) -> bool {
        let is_sealed = E::__CODEC.emitted(self.id.key.view()).format.kind() == FormatKind::Sealed;
        let is_proof = |legacy: Legacy| {
            legacy.format() == FormatKind::Sealed && legacy.retired_secret().is_none()
        };
        self.legacy.is_some_and(|legacy| !is_sealed || is_proof(legacy))
    }

    /// The older form that the id came in, if any. A retired secret counts.
    #[must_use]
    pub fn legacy(&self) -> Option<Legacy> {
        self.legacy
    }
}

impl<E: Entity> Clone for Tracked<E> {
    fn clone(&self) -> Self {
        Self { id: self.id(), legacy: self.legacy }
    }
}

impl<E: Entity> Debug for Tracked<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tracked").field("id", &self.id).field("legacy", &self.legacy).finish()
    }
}
