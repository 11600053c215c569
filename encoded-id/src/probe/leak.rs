//! The leak check: would serde write the primary key as it is?

use core::marker::PhantomData;

use super::Probe;
use crate::key::Key;

/// The answer to `LEAKS` when the key is safe.
pub struct No;

/// The answer to `LEAKS` when `E` would write its bare key.
pub struct Leaks<E>(PhantomData<E>);

#[cfg(feature = "serde")]
pub use serde::Serialize;

/// Without serde there is nothing to ask, so nothing implements this.
#[cfg(not(feature = "serde"))]
pub trait Serialize {}

impl<E: Serialize, K: Key> Probe<(E, K)> {
    pub const LEAKS: Leaks<E> = Leaks(PhantomData);
}

#[diagnostic::on_unimplemented(
    message = "`{E}` implements `Serialize`, and would write its primary key as it is",
    label = "this key would reach clients",
    note = "make the field an `Id<Self>`",
    note = "or put `#[serde(with = \"encoded_id::As::<{E}>\")]` or `#[serde(skip)]` on it",
    note = "or add `expose_key` to `#[entity(...)]` if clients are meant to see it"
)]
pub trait KeepsKeyHidden<E> {}

#[diagnostic::do_not_recommend]
impl<E> KeepsKeyHidden<E> for No {}

#[diagnostic::on_unimplemented(
    message = "`{E}` implements `Serialize`, and would write a part of its primary key as it is",
    label = "this part would reach clients",
    note = "make the field an `Id` or an id type, if it is another entity's key",
    note = "or put `#[serde(skip)]` on it",
    note = "or put `#[entity(expose_key)]` on it if clients are meant to see it"
)]
pub trait KeepsPartHidden<E> {}

#[diagnostic::do_not_recommend]
impl<E> KeepsPartHidden<E> for No {}

/// The derive puts the leak check in the body of `check`. It is a trait impl so that it can assume
/// that the entity's type parameters are `Serialize`.
pub trait LeakCheck: Sized {
    fn check();

    fn require(_: impl KeepsKeyHidden<Self>) {}

    fn require_of_part(_: impl KeepsPartHidden<Self>) {}
}
