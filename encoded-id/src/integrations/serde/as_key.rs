//! Writes and reads the key itself, for `#[serde(with = "encoded_id::as_key")]`.
//!
//! Use it in a struct that is stored and never sent, if a library serializes that struct for you or
//! there is no `std`. Elsewhere, wrap the whole value in `Stored`, which needs no attributes.
//!
//! It takes an [`Id`](crate::Id), a `Ref` or an id type, and any nesting of `Option`, `Vec`,
//! `VecDeque`, `BTreeSet` and `HashSet` around one. The output is that of a bare key field, so data
//! that was stored with bare keys still reads. As with any `with`, add `#[serde(default)]` to an
//! `Option` whose member may be absent.
//!
//! ```
//! use encoded_id::{Entity, Id};
//!
//! #[derive(Entity)]
//! #[entity(name = "Scheme")]
//! enum Scheme {}
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Job {
//!     #[serde(with = "encoded_id::as_key")]
//!     scheme: Id<Scheme>,
//! }
//!
//! let job = Job { scheme: "h1am9g".parse()? };
//! assert_eq!(serde_json::to_string(&job)?, r#"{"scheme":42}"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "alloc")]
use alloc::collections::{BTreeSet, VecDeque};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::sealed::Storable;
use super::key::{self, UuidStyle};
use crate::id::{IdLike, Keyed};

/// Writes the keys of `ids`.
///
/// ```
/// # use encoded_id::{Entity, Id};
/// # #[derive(Entity)]
/// # #[entity(name = "Scheme")]
/// # enum Scheme {}
/// let ids = vec![Id::<Scheme>::parse("h1am9g")?];
/// let json = encoded_id::as_key::serialize(&ids, serde_json::value::Serializer)?;
/// assert_eq!(json, serde_json::json!([42]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the serializer fails, or inside `patch::apply`, which is for structs that clients see.
pub fn serialize<T: Storable, S: Serializer>(ids: &T, serializer: S) -> Result<S::Ok, S::Error> {
    ids.write(serializer)
}

/// Reads keys as ids.
///
/// ```
/// # use encoded_id::{Entity, Id};
/// # #[derive(Entity)]
/// # #[entity(name = "Scheme")]
/// # enum Scheme {}
/// let id: Id<Scheme> = encoded_id::as_key::deserialize(serde_json::json!(42))?;
/// assert_eq!(id.to_string(), "h1am9g");
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// # Errors
///
/// If a value is not of the entity's key type. The message does not quote the value.
pub fn deserialize<'de, T: Storable, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::read(deserializer)
}

mod sealed {
    use serde::{Deserializer, Serializer};

    #[diagnostic::on_unimplemented(
        message = "`as_key` cannot write `{Self}` as keys",
        note = "the field must be an `Id`, a `Ref` or an id type, or an `Option`, `Vec` or set of that"
    )]
    pub trait Storable: Sized {
        fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;

        fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
    }
}

/// Lets serde's own impls for containers reach the keys inside them.
struct AsKey<T>(T);

impl<T: Storable> Serialize for AsKey<&T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(serializer)
    }
}

impl<'de, T: Storable> Deserialize<'de> for AsKey<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::read(deserializer).map(Self)
    }
}

#[cfg(feature = "alloc")]
impl<E: crate::Entity> Storable for crate::reference::Ref<E> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        key::write(self.key(), UuidStyle::Bare, serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        key::read(deserializer).map(Self::from)
    }
}

#[diagnostic::do_not_recommend]
impl<T: IdLike> Storable for T {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        key::write(self.to_id().key(), UuidStyle::Bare, serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        key::read(deserializer).map(T::from_id)
    }
}

impl<T: Storable> Storable for Option<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_ref().map(AsKey).serialize(serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Option::deserialize(deserializer)?.map(|AsKey(id)| id))
    }
}

#[cfg(feature = "alloc")]
macro_rules! lists {
    ($([$($generics:tt)*] $list:ty),*) => {$(
        impl<T: Storable, $($generics)*> Storable for $list
        where
            Self: FromIterator<T>,
        {
            fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_seq(self.iter().map(AsKey))
            }

            fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let ids = Vec::<AsKey<T>>::deserialize(deserializer)?;
                Ok(ids.into_iter().map(|AsKey(id)| id).collect())
            }
        }
    )*};
}

#[cfg(feature = "alloc")]
lists!([] Vec<T>, [] VecDeque<T>, [] BTreeSet<T>);
#[cfg(feature = "std")]
lists!([Hasher] std::collections::HashSet<T, Hasher>);
