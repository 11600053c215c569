//! Watching and steering a move from one form of id to another.
//!
//! An entity emits one form and reads the older ones listed in its `accept(...)` options. The
//! repository's `docs/migrations.md` has the steps.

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

/// Makes every entity emit its form marked `rollback`, or its own form again.
///
/// Both forms are read either way, and hooks still see each use of the older one. But while rolled
/// back, `parse_tracked` calls neither legacy, so that a redirect cannot go in a circle.
pub fn set_rollback(rolled_back: bool) {
    ROLLED_BACK.store(rolled_back, Ordering::Relaxed);
}

#[inline]
pub(crate) fn is_rolled_back() -> bool {
    ROLLED_BACK.load(Ordering::Relaxed)
}

/// The older form that an id came in. It holds neither the id nor the key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Legacy {
    pub(crate) entity: &'static str,
    pub(crate) name: &'static str,
    pub(crate) namespace: &'static str,
    pub(crate) format: FormatKind,
    pub(crate) secret: usize,
}

impl Legacy {
    /// The entity's current name.
    #[must_use]
    pub fn entity(&self) -> &'static str {
        self.entity
    }

    /// The name in the older form.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The namespace of the older form's global ids.
    #[must_use]
    pub fn namespace(&self) -> &'static str {
        self.namespace
    }

    /// The format of the older form.
    #[must_use]
    pub fn format(&self) -> FormatKind {
        self.format
    }

    /// The index in the keyring of the secret that opened the id, unless it was the first.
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
