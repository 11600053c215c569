//! The types that a `strict` entity may not have for a key.

use super::Probe;
use crate::key::Key;

/// An integer, a `Uuid` or an `ObjectId`, or an `Option` or a list of them.
pub trait Bare {}

impl<T: Bare + ?Sized> Probe<T> {
    pub const IS_BARE_KEY: bool = true;
}

impl<T: Key> Probe<T> {
    pub const IS_BARE_PK: bool = true;
}

macro_rules! bare {
    (around $($ty:ty),*) => {$(impl<T: Bare> Bare for $ty {})*};
    ($($ty:ty),*) => {$(impl Bare for $ty {})*};
}

bare!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
#[cfg(feature = "uuid")]
bare!(uuid::Uuid);
#[cfg(feature = "bson")]
bare!(bson::oid::ObjectId);
#[cfg(feature = "bson2")]
bare!(bson2::oid::ObjectId);

bare!(around Option<T>, [T]);
#[cfg(feature = "alloc")]
bare!(around alloc::vec::Vec<T>, alloc::collections::VecDeque<T>, alloc::collections::BTreeSet<T>);
#[cfg(feature = "alloc")]
impl<T: Bare + ?Sized> Bare for alloc::boxed::Box<T> {}
#[cfg(feature = "std")]
impl<T: Bare, S> Bare for std::collections::HashSet<T, S> {}
impl<T: Bare, const N: usize> Bare for [T; N] {}
impl<T: Bare + ?Sized> Bare for &T {}
