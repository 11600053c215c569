//! Ids under a ring that is not the installed one.

use super::{Id, Tracked};
use crate::encoded::Encoded;
use crate::entity::Entity;
use crate::error::Error;
use crate::format::Keyring;
use crate::key::Repr;

impl Keyring {
    /// The public id under this ring, whichever one is installed.
    ///
    /// # Errors
    ///
    /// If the key has no id; see [`Id::try_encode`].
    #[inline]
    pub fn encode<E: Entity>(&self, id: &Id<E>) -> Result<Encoded, Error> {
        E::__CODEC.encode(id.key.view(), Some(self))
    }

    /// Reads a public id with this ring, whichever one is installed.
    ///
    /// # Errors
    ///
    /// If `text` is not an id of `E` under any of the secrets.
    #[inline]
    pub fn parse<E: Entity>(&self, text: &str) -> Result<Id<E>, Error> {
        Id::from_parsed(E::__CODEC.parse(text, Some(self))?)
    }

    /// As [`parse`](Self::parse), and says whether the id came in an older form or under a
    /// retired secret.
    ///
    /// # Errors
    ///
    /// If `text` is not an id of `E` under any of the secrets.
    pub fn parse_tracked<E: Entity>(&self, text: &str) -> Result<Tracked<E>, Error> {
        Tracked::new(E::__CODEC.parse(text, Some(self))?)
    }
}
