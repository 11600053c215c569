//! The secrets of `sealed` ids.

use core::fmt::{self, Debug};
use core::str::FromStr;

use super::{Id, KeyringScope, Tracked};
use crate::encoded::Encoded;
use crate::entity::Entity;
use crate::error::Error;
use crate::format::{KeyringError, KeyringGuard, Ring};
use crate::key::Repr;

/// The secrets that encrypt `sealed` ids.
///
/// New ids are sealed with the first secret. The others are older secrets, whose ids are still
/// read.
///
/// A keyring parses from comma-separated secrets of 32 hex digits. There is no default secret.
/// Secrets are zeroized when the keyring is dropped, and are never printed.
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
    /// Reads the keyring from the environment variable `ENCODED_ID_KEYS`.
    ///
    /// ```
    /// # use encoded_id::Keyring;
    /// # // SAFETY: a doctest has a process of its own, and this one starts no thread.
    /// # unsafe { std::env::set_var("ENCODED_ID_KEYS", "000102030405060708090a0b0c0d0e0f") };
    /// // At the start of `main`:
    /// Keyring::from_env()?.install()?;
    /// assert!(Keyring::is_installed());
    /// # Ok::<(), encoded_id::KeyringError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the variable is not set, or holds a malformed secret.
    pub fn from_env() -> Result<Self, KeyringError> {
        Ring::from_env().map(Self)
    }

    /// Makes this the keyring of the whole process, for `Display`, `FromStr` and serde.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id, Keyring};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme", format = "sealed", prefix = "sch")]
    /// # enum Scheme {}
    /// let keyring: Keyring = "000102030405060708090a0b0c0d0e0f".parse()?;
    /// keyring.install()?;
    /// assert_eq!(Id::<Scheme>::parse("sch_HUe5s6mbIUF")?.db_id(), 42);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a different keyring is installed already. Installing the same one again is fine.
    pub fn install(&self) -> Result<(), KeyringError> {
        self.0.install()
    }

    /// Returns whether a keyring is installed, for a check at start-up. An entered one does not
    /// count.
    ///
    /// See [`from_env`](Self::from_env) for an example.
    #[must_use]
    pub fn is_installed() -> bool {
        Ring::is_installed()
    }

    /// Makes this thread use this keyring for everything, serde included, until the guard is
    /// dropped.
    ///
    /// It is for tests and blocking code. In async code use [`scope`](Self::scope): with a guard
    /// held across an `await`, other tasks on the thread would use the keyring too.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id, Keyring};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme", format = "sealed", prefix = "sch")]
    /// # enum Scheme {}
    /// let keyring: Keyring = "000102030405060708090a0b0c0d0e0f".parse()?;
    /// let _guard = keyring.enter();
    /// assert_eq!(Id::<Scheme>::from_db_id(42).to_string(), "sch_HUe5s6mbIUF");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn enter(&self) -> KeyringGuard {
        self.0.enter()
    }

    /// Makes `future` use this keyring for everything, serde included, on whichever thread polls
    /// it.
    ///
    /// It is for a service with a keyring for each tenant. Other tasks do not use the keyring, not
    /// even those that `future` spawns, and neither does a response body that is streamed later.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id, Keyring};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme", format = "sealed", prefix = "sch")]
    /// # enum Scheme {}
    /// # use std::task::{Context, Waker};
    /// async fn link(tenant: &Keyring, id: Id<Scheme>) -> String {
    ///     tenant.scope(async { format!("/schemes/{id}") }).await
    /// }
    ///
    /// # let test = async {
    /// let tenant = "000102030405060708090a0b0c0d0e0f".parse().unwrap();
    /// assert_eq!(link(&tenant, Id::from_db_id(42)).await, "/schemes/sch_HUe5s6mbIUF");
    /// # };
    /// # assert!(std::pin::pin!(test).poll(&mut Context::from_waker(Waker::noop())).is_ready());
    /// ```
    pub fn scope<F: IntoFuture>(&self, future: F) -> KeyringScope<F::IntoFuture> {
        KeyringScope::new(self.0.clone(), future.into_future())
    }

    /// Encodes an id with this keyring, whichever one is installed or entered.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id, Keyring};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme", format = "sealed", prefix = "sch")]
    /// # enum Scheme {}
    /// let keyring: Keyring = "000102030405060708090a0b0c0d0e0f".parse()?;
    /// assert_eq!(keyring.encode(&Id::<Scheme>::from_db_id(42))?, "sch_HUe5s6mbIUF");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the key has no id; see [`Id::try_encode`].
    #[inline]
    pub fn encode<E: Entity>(&self, id: &Id<E>) -> Result<Encoded, Error> {
        E::__CODEC.encode(id.key.view(), Some(&self.0))
    }

    /// Reads an id with this keyring, whichever one is installed or entered.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id, Keyring};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme", format = "sealed", prefix = "sch")]
    /// # enum Scheme {}
    /// let keyring: Keyring = "000102030405060708090a0b0c0d0e0f".parse()?;
    /// assert_eq!(keyring.parse::<Scheme>("sch_HUe5s6mbIUF")?.db_id(), 42);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `text` is not an id of `E` under any of the secrets.
    #[inline]
    pub fn parse<E: Entity>(&self, text: &str) -> Result<Id<E>, Error> {
        Id::from_parsed(E::__CODEC.parse(text, Some(&self.0))?)
    }

    /// Reads an id with this keyring, and says whether it came in an older form or under an older
    /// secret.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id, Keyring};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme", format = "sealed", prefix = "sch")]
    /// # enum Scheme {}
    /// let (new, old) = ("101112131415161718191a1b1c1d1e1f", "000102030405060708090a0b0c0d0e0f");
    /// let keyring: Keyring = format!("{new},{old}").parse()?;
    ///
    /// let tracked = keyring.parse_tracked::<Scheme>("sch_HUe5s6mbIUF")?;
    /// assert_eq!(tracked.id().db_id(), 42);
    /// assert_eq!(tracked.legacy().unwrap().retired_secret(), Some(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
