//! The types that a pk field can have.

use core::marker::PhantomData;

use super::Probe;
use crate::entity::Entity;
use crate::id::Id;
use crate::key::Key;

/// The key type of a pk field, when there is no `key = "..."`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a supported key type",
    label = "unsupported key type"
)]
pub trait DefaultKey {
    type Key: Key;
}

#[diagnostic::do_not_recommend]
impl<K: Key> DefaultKey for K {
    type Key = K;
}

#[diagnostic::do_not_recommend]
impl<E: Entity> DefaultKey for Id<E> {
    type Key = i32;
}

#[cfg(feature = "alloc")]
#[diagnostic::do_not_recommend]
impl<E: Entity> DefaultKey for crate::plaintext::Plaintext<E> {
    type Key = alloc::string::String;
}

impl<T: DefaultKey> Probe<T> {
    pub const IS_KEY: bool = true;
}

/// `T` if it `IS_KEY`, and otherwise a stand-in, so that uses of the entity raise no more errors.
pub struct OrStandIn<T, const IS_KEY: bool>(PhantomData<T>);

impl<T: DefaultKey> DefaultKey for OrStandIn<T, true> {
    type Key = T::Key;
}

impl<T> DefaultKey for OrStandIn<T, false> {
    type Key = i32;
}

/// A field that holds the key `K` of `E`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the primary key of `{E}`",
    label = "neither a bare key nor this entity's own id",
    note = "use `Id<Self>`, or a bare `i16`, `i32`, `i64`, `u32`, `u64`, `String`, `Uuid` (feature `uuid`) or `ObjectId` (feature `bson` or `bson2`)",
    note = "for an id type or another entity's id, give the struct `ids_of` in place of its name and format"
)]
pub trait PrimaryKey<E, K> {
    fn get(&self) -> K;
}

#[diagnostic::do_not_recommend]
impl<E, K: Key> PrimaryKey<E, K> for K {
    #[inline]
    fn get(&self) -> K {
        self.clone()
    }
}

#[diagnostic::do_not_recommend]
impl<E: Entity<Key = K>, K: Key> PrimaryKey<E, K> for Id<E> {
    #[inline]
    fn get(&self) -> K {
        self.db_id()
    }
}

#[cfg(feature = "alloc")]
#[diagnostic::do_not_recommend]
impl<E: Entity<Key = alloc::string::String>> PrimaryKey<E, alloc::string::String>
    for crate::plaintext::Plaintext<E>
{
    fn get(&self) -> alloc::string::String {
        self.id().into_db_id()
    }
}

/// The field of an id type whose key is a `K`.
#[diagnostic::on_unimplemented(
    message = "an id type cannot hold `{Self}`",
    label = "not its key type",
    note = "use a bare `i16`, `i32`, `i64`, `u32`, `u64`, `String`, `Uuid` (feature `uuid`) or `ObjectId` (feature `bson` or `bson2`)"
)]
pub trait WrappedKey<K> {
    fn get(&self) -> K;

    fn new(key: K) -> Self;
}

#[diagnostic::do_not_recommend]
impl<K: Key> WrappedKey<K> for K {
    #[inline]
    fn get(&self) -> K {
        self.clone()
    }

    #[inline]
    fn new(key: K) -> K {
        key
    }
}

/// Holds when the `As::<Self>` on the pk of `E` names `E`.
#[cfg(feature = "serde")]
#[diagnostic::on_unimplemented(
    message = "the primary key of `{E}` would be written as an id of `{Self}`",
    label = "another entity",
    note = "write `As::<{E}>`"
)]
pub trait SameEntity<E> {}

#[cfg(feature = "serde")]
#[diagnostic::do_not_recommend]
impl<E> SameEntity<E> for E {}
