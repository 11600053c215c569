//! An id, and the form that it came in.

use core::fmt::{self, Debug};

use super::Id;
use crate::codec::Parsed;
use crate::entity::Entity;
use crate::error::Error;
use crate::key::Repr;
use crate::migration::{FormatKind, Legacy};

/// An id and the form it came in, from [`Id::parse_tracked`].
///
/// ```
/// # use encoded_id::{Entity, Id};
/// #[derive(Entity)]
/// #[entity(name = "Scheme", accept(format = "raw"))]
/// enum Scheme {}
///
/// let tracked = Id::<Scheme>::parse_tracked("42")?;
/// assert_eq!(tracked.id().to_string(), "h1am9g");
/// assert_eq!(tracked.legacy().unwrap().format().to_string(), "raw");
/// # Ok::<(), encoded_id::Error>(())
/// ```
pub struct Tracked<E: Entity> {
    id: Id<E>,
    legacy: Option<Legacy>,
}

impl<E: Entity> Tracked<E> {
    pub(crate) fn new(parsed: Parsed) -> Result<Self, Error> {
        let legacy = parsed.legacy;
        Ok(Self { id: Id::from_parsed(parsed)?, legacy })
    }

    /// Returns the id, which encodes to the current form.
    #[must_use]
    pub fn id(&self) -> Id<E> {
        self.id.clone()
    }

    /// Returns whether to redirect the client to the current id.
    ///
    /// That is so for an id in an older form, with one exception. If the current id is sealed, the
    /// older id must be sealed too, and under the first secret. Any other id could have been made
    /// up, and a redirect would then give anyone the sealed id of any key.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// #[derive(Entity)]
    /// #[entity(name = "Scheme", accept(format = "raw"))]
    /// enum Scheme {}
    ///
    /// assert!(Id::<Scheme>::parse_tracked("42")?.should_redirect());
    /// assert!(!Id::<Scheme>::parse_tracked("h1am9g")?.should_redirect());
    /// # Ok::<(), encoded_id::Error>(())
    /// ```
    #[must_use]
    pub fn should_redirect(&self) -> bool {
        let is_sealed = E::__CODEC.emitted(self.id.key.view()).format.kind() == FormatKind::Sealed;
        let is_proof = |legacy: Legacy| {
            legacy.format() == FormatKind::Sealed && legacy.retired_secret().is_none()
        };
        self.legacy.is_some_and(|legacy| !is_sealed || is_proof(legacy))
    }

    /// Returns the older form that the id came in, if any. An id under an older secret counts.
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
