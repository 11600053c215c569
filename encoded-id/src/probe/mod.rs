//! Questions that generated code asks about types, which a derive cannot see through aliases.
//!
//! Each answer is an inherent item of [`Probe`], there only when a bound holds. It shadows the
//! item of the same name in [`Otherwise`], which every probe has.

#[cfg(any(feature = "patch", feature = "odata"))]
pub(crate) mod classify;
pub(crate) mod primary_key;

use core::marker::PhantomData;

use crate::key::Key;

pub struct Probe<T: ?Sized>(PhantomData<T>);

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

/// The leak check is the body of `check`. As an impl, it can assume that the entity's type
/// parameters are `Serialize`.
pub trait LeakCheck: Sized {
    fn check();

    fn require(_: impl KeepsKeyHidden<Self>) {}
}

pub trait Otherwise<T: ?Sized> {
    const LEAKS: No = No;

    const IS_KEY: bool = false;

    #[cfg(any(feature = "patch", feature = "odata"))]
    const KIND: crate::table::Kind = crate::table::Kind::of(crate::table::Leaf::Other);

    /// What can be read but not written is a secret, and those read from strings.
    #[cfg(feature = "patch")]
    fn to_json(_: &T) -> serde_json::Value {
        "".into()
    }
}

impl<T: ?Sized> Otherwise<T> for Probe<T> {}

#[cfg(feature = "patch")]
impl<T: serde::Serialize + ?Sized> Probe<T> {
    pub fn to_json(value: &T) -> serde_json::Value {
        serde_json::to_value(value).unwrap_or_default()
    }
}

#[cfg(feature = "patch")]
pub fn ids_to_json<E: crate::Entity, T: crate::integrations::serde::BareKeys<E, E::Key>>(
    keys: &T,
) -> serde_json::Value {
    Probe::to_json(&keys.to_ids())
}
