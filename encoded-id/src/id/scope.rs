//! A keyring for one future.

use core::fmt::{self, Debug};
use core::pin::Pin;
use core::task::{Context, Poll};
use std::boxed::Box;

use crate::format::Ring;

/// A future that uses one keyring, from [`Keyring::scope`](crate::Keyring::scope).
#[must_use = "futures do nothing unless you `.await` or poll them"]
pub struct KeyringScope<F> {
    ring: Ring,
    /// `None` only in `drop`. Boxed, so that it can be polled and dropped without `unsafe`.
    future: Option<Pin<Box<F>>>,
}

impl<F> KeyringScope<F> {
    pub(super) fn new(ring: Ring, future: F) -> Self {
        Self { ring, future: Some(Box::pin(future)) }
    }
}

impl<F: Future> Future for KeyringScope<F> {
    type Output = F::Output;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        let _guard = self.ring.enter();
        self.future.as_mut().map_or(Poll::Pending, |future| future.as_mut().poll(context))
    }
}

/// A cancelled future still runs its destructors, which may log or store an id.
impl<F> Drop for KeyringScope<F> {
    fn drop(&mut self) {
        let _guard = self.ring.enter();
        self.future = None;
    }
}

impl<F> Debug for KeyringScope<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyringScope").field("ring", &self.ring).finish_non_exhaustive()
    }
}
