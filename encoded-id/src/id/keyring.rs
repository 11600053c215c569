//! The secrets of `sealed` ids.

use core::fmt::{self, Debug};
use core::str::FromStr;

use super::{Id, KeyringScope, Tracked};
use crate::encoded::Encoded;
use crate::entity::Entity;
use crate::error::Error;
use crate::format::{KeyringError, KeyringGuard, Ring};
use crate::key::Repr;

/// The secrets of `sealed` ids: the first seals, and all of them open.
///
/// A ring parses from comma-separated secrets of 32 hex digits. There is no default secret.
/// Secrets are zeroized when the ring is dropped, and are never printed.
///
/// ```
/// use encoded_id::{Entity, Id, Keyring};
///
/// #[derive(Entity)]
/// #[entity(pk = "id", name = "Scheme", format = "sealed", prefix = "sch")]
/// struct Scheme { id: i32 }
///
/// let keyring: Keyring = "000102030405060708090a0b0c0d0e0f".parse()?;
/// keyring.install()?;
/// assert_eq!(Id::<Scheme>::from_db_id(42).to_string(), "sch_HUe5s6mbIUF");
/// # Ok::<(), encoded_id::KeyringError>(())
/// ```
#[derive(Clone)]
pub struct Keyring(pub(crate) Ring);

impl Keyring {
    /// Reads the ring in the environment variable `ENCODED_ID_KEYS`.
    ///
    /// # Errors
    ///
    /// If the variable is not set, or holds a malformed secret.
    pub fn from_env() -> Result<Self, KeyringError> {
        Ring::from_env().map(Self)
    }

    /// Makes this the ring of the whole process, for `Display`, `FromStr` and serde.
    ///
    /// # Errors
    ///
    /// If a different ring is installed already. The same ring again is fine.
    pub fn install(&self) -> Result<(), KeyringError> {
        self.0.install()
    }

    /// Whether a ring is installed, for a check at start-up. An entered one does not count.
    #[must_use]
    pub fn is_installed() -> bool {
        Ring::is_installed()
    }

    /// Makes this thread use this ring for everything, serde included, until the guard is dropped.
    ///
    /// It is for tests and blocking code. Across an `await`, other tasks on the thread would use
    /// the ring too, so there use [`scope`](Self::scope).
    pub fn enter(&self) -> KeyringGuard {
        self.0.enter()
    }

    /// Makes `future` use this ring for everything, serde included, on whichever thread polls it.
    ///
    /// It is for a service with a ring for each tenant. Other tasks do not use the ring, not even
    /// those that `future` spawns, and neither does a response body that is streamed later.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id, Keyring};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme", format = "sealed", prefix = "sch")]
    /// # enum Scheme {}
    /// async fn link(tenant: &Keyring, id: Id<Scheme>) -> String {
    ///     tenant.scope(async { format!("/schemes/{id}") }).await
    /// }
    /// ```
    pub fn scope<F: IntoFuture>(&self, future: F) -> KeyringScope<F::IntoFuture> {
        KeyringScope::new(self.0.clone(), future.into_future())
    }

    /// The public id under this ring, whichever one is installed.
    ///
    /// # Errors
    ///
    /// If the key has no id; see [`Id::try_encode`].
    #[inline]
    pub fn encode<E: Entity>(&self, id: &Id<E>) -> Result<Encoded, Error> {
        E::__CODEC.encode(id.key.view(), Some(&self.0))
    }

    /// Reads a public id with this ring, whichever one is installed.
    ///
    /// # Errors
    ///
    /// If `text` is not an id of `E` under any of the secrets.
    #[inline]
    pub fn parse<E: Entity>(&self, text: &str) -> Result<Id<E>, Error> {
        Id::from_parsed(E::__CODEC.parse(text, Some(&self.0))?)
    }

    /// As [`parse`](Self::parse), and says whether the id came in an older form or under a
    /// retired secret.
    ///
    /// # Errors
    ///
    /// If `text` is not an id of `E` under any of the secrets.
    pub fn parse_tracked<E: Entity>(&self, text: &str) -> Result<Tracked<E>, Error> {
        Tracked::new(E::__CODEC.parse(text, Some(&self.0))?)
    }
}

impl FromStr for Keyring {
    type Err = KeyringError;

    fn from_str(secrets: &str) -> Result<Self, KeyringError> {
        secrets.parse().map(Self)
    }
}

impl Debug for Keyring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
