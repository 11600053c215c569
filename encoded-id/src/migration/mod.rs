//! Tools for moving from one form of id to another: a hook that sees old ids, and a rollback
//! switch.
//!
//! A *form* is a format with its options. An entity emits one form and reads the older ones listed
//! in its `accept(...)` options. The manual has [the steps](crate::manual::migrations).

#[cfg(feature = "std")]
mod hooks;

use core::fmt::{self, Display};
use core::sync::atomic::{AtomicBool, Ordering};

#[cfg(feature = "std")]
pub use self::hooks::on_legacy;
#[cfg(feature = "std")]
pub(crate) use self::hooks::report;
pub use crate::format::FormatKind;

static ROLLED_BACK: AtomicBool = AtomicBool::new(false);

/// Turns the rollback on or off, for the whole process.
///
/// While it is on, each entity that has an `accept` marked `rollback` emits that older form.
///
/// Both forms are read either way, and hooks still see each use of the older one. But during a
/// rollback `parse_tracked` reports neither form as legacy, so that a redirect cannot loop.
///
/// ```
/// # use encoded_id::{Entity, Id};
/// #[derive(Entity)]
/// #[entity(name = "Scheme", accept(format = "raw", rollback))]
/// enum Scheme {}
///
/// let id = Id::<Scheme>::from_db_id(42);
/// encoded_id::migration::set_rollback(true);
/// assert_eq!(id.to_string(), "42");
/// encoded_id::migration::set_rollback(false);
/// assert_eq!(id.to_string(), "h1am9g");
/// ```
pub fn set_rollback(rolled_back: bool) {
    ROLLED_BACK.store(rolled_back, Ordering::Relaxed);
}

#[inline]
pub(crate) fn is_rolled_back() -> bool {
    ROLLED_BACK.load(Ordering::Relaxed)
}

/// The older form that an id came in. It holds neither the id nor the key.
///
/// ```
/// use encoded_id::migration::FormatKind;
/// use encoded_id::{Entity, Id};
///
/// #[derive(Entity)]
/// #[entity(name = "Development", max_key = 1_000, accept(name = "Scheme"))]
/// enum Development {}
///
/// let legacy = Id::<Development>::parse_tracked("h1am9g")?.legacy().unwrap();
/// assert_eq!(legacy.entity(), "Development");
/// assert_eq!((legacy.name(), legacy.namespace()), ("Scheme", "Scheme"));
/// assert_eq!((legacy.format(), legacy.retired_secret()), (FormatKind::Xor, None));
/// # Ok::<(), encoded_id::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Legacy {
    pub(crate) entity: &'static str,
    pub(crate) name: &'static str,
    pub(crate) namespace: &'static str,
    pub(crate) format: FormatKind,
    pub(crate) secret: usize,
}

impl Legacy {
    /// Returns the entity's current name.
    #[must_use]
    pub fn entity(&self) -> &'static str {
        self.entity
    }

    /// Returns the name in the older form.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Returns the namespace of the older form's global ids.
    #[must_use]
    pub fn namespace(&self) -> &'static str {
        self.namespace
    }

    /// Returns the format of the older form.
    #[must_use]
    pub fn format(&self) -> FormatKind {
        self.format
    }

    /// Returns the index in the keyring of the older secret that opened the id.
    ///
    /// It is `None` if the first secret opened the id, or if the id is not sealed.
    #[must_use]
    pub fn retired_secret(&self) -> Option<usize> {
        (self.secret != 0).then_some(self.secret)
    }
}

impl Display for Legacy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = match self.format {
            FormatKind::Global => self.namespace,
            _ => self.name,
        };
        write!(f, "{} id in the form {} ({label})", self.entity, self.format)?;
        match self.retired_secret() {
            Some(index) => write!(f, " under retired secret {index}"),
            None => Ok(()),
        }
    }
}

#[cfg(not(feature = "std"))]
pub(crate) fn report(_: &Legacy) {}
