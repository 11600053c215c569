//! The types a primary key can have.

use core::fmt::Debug;
use core::hash::Hash;

pub use encoded_id_core::key::*;

/// A type that a primary key can have.
///
/// These are `i16`, `i32`, `i64`, `u32`, `u64`, `String` (feature `alloc`), `uuid::Uuid` (feature
/// `uuid`), `ObjectId` (feature `bson` or `bson2`), and tuples of 2 to 4 of those (feature `alloc`).
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a supported key type",
    label = "unsupported key type",
    note = "use `i16`, `i32`, `i64`, `u32`, `u64`, `String` (feature `alloc`), `Uuid` (feature `uuid`) or `ObjectId` (feature `bson` or `bson2`)"
)]
pub trait Key: Repr + Clone + Debug + Ord + Hash + Send + Sync + Unpin + 'static {}

/// Calls `each!` with the types that are a key on their own.
macro_rules! single_keys {
    ($each:ident) => {
        $each!(i16, i32, i64, u32, u64);
        #[cfg(feature = "alloc")]
        $each!(alloc::string::String);
        #[cfg(feature = "uuid")]
        $each!(uuid::Uuid);
        #[cfg(feature = "bson")]
        $each!(bson::oid::ObjectId);
        #[cfg(feature = "bson2")]
        $each!(bson2::oid::ObjectId);
    };
}

pub(crate) use single_keys;

macro_rules! keys {
    ($($ty:ty),*) => {$(impl Key for $ty {})*};
}

single_keys!(keys);

#[cfg(feature = "alloc")]
impl<A: Key + Part, B: Key + Part> Key for (A, B) {}
#[cfg(feature = "alloc")]
impl<A: Key + Part, B: Key + Part, C: Key + Part> Key for (A, B, C) {}
#[cfg(feature = "alloc")]
impl<A: Key + Part, B: Key + Part, C: Key + Part, D: Key + Part> Key for (A, B, C, D) {}
