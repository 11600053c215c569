//! Bare keys written as ids.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::marker::PhantomData;

use serde::de::{Deserialize, DeserializeOwned, Deserializer};
use serde::ser::{Serialize, Serializer};

use crate::codec::Codec;
use crate::entity::Entity;
#[cfg(any(feature = "patch", feature = "odata"))]
use crate::fields::probe::Classify;
use crate::id::Id;
use crate::key::Key;
use crate::probe::Probe;
use crate::probe::primary_key::SameEntity;

/// Writes and reads a bare key as an id of `E`, for `#[serde(with = "...")]`.
///
/// It covers a key, and any nesting of `Option` and `Vec` around one. It also writes a `Ref<E>` as
/// a bare id, as CSV and URL-encoded bodies need. As with any `with`, add `#[serde(default)]` to an
/// `Option` whose member may be absent.
///
/// ```
/// use encoded_id::Entity;
/// use serde::Serialize;
///
/// #[derive(Entity, Serialize)]
/// #[entity(pk = "id", name = "Scheme")]
/// struct Scheme {
///     #[serde(with = "encoded_id::As::<Scheme>")]
///     id: i32,
///     #[serde(with = "encoded_id::As::<Scheme>")]
///     phases: Vec<i32>,
/// }
///
/// let json = serde_json::to_string(&Scheme { id: 42, phases: vec![1] })?;
/// assert_eq!(json, r#"{"id":"h1am9g","phases":["h1am3Q"]}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
pub struct As<E>(PhantomData<fn() -> E>);

impl<E: Entity> As<E> {
    /// Writes `keys` as ids.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// let json = encoded_id::As::<Scheme>::serialize(&42, serde_json::value::Serializer)?;
    /// assert_eq!(json, "h1am9g");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a key has no id; see [`Id::try_encode`].
    #[inline]
    pub fn serialize<T: BareKeys<E, E::Key>, S: Serializer>(
        keys: &T,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        keys.to_ids().serialize(serializer)
    }

    /// Reads ids as keys.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// let key: i32 = encoded_id::As::<Scheme>::deserialize(serde_json::json!("h1am9g"))?;
    /// assert_eq!(key, 42);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a value is not an id of `E`.
    #[inline]
    pub fn deserialize<'de, T: BareKeys<E, E::Key>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        T::Ids::deserialize(deserializer).map(T::from_ids)
    }
}

#[diagnostic::on_unimplemented(
    message = "`As::<{E}>` cannot write `{Self}` as ids",
    note = "the field must be a `{K}` or a `Ref<{E}>`, or an `Option` or `Vec` of that"
)]
pub trait BareKeys<E, K> {
    /// The same shape, with ids for the keys.
    type Ids: Serialize + DeserializeOwned;

    fn to_ids(&self) -> Self::Ids;

    fn from_ids(ids: Self::Ids) -> Self;
}

impl<E: Entity<Key = K>, K: Key> BareKeys<E, K> for K {
    type Ids = Id<E>;

    #[inline]
    fn to_ids(&self) -> Id<E> {
        Id::from_db_id(self.clone())
    }

    #[inline]
    fn from_ids(id: Id<E>) -> Self {
        id.into_db_id()
    }
}

#[cfg(feature = "alloc")]
impl<E: Entity<Key = K>, K: Key> BareKeys<E, K> for crate::reference::Ref<E> {
    type Ids = Id<E>;

    fn to_ids(&self) -> Id<E> {
        self.id()
    }

    fn from_ids(id: Id<E>) -> Self {
        id.into()
    }
}

impl<E, K: Key, T: BareKeys<E, K>> BareKeys<E, K> for Option<T> {
    type Ids = Option<T::Ids>;

    fn to_ids(&self) -> Self::Ids {
        self.as_ref().map(T::to_ids)
    }

    fn from_ids(ids: Self::Ids) -> Self {
        ids.map(T::from_ids)
    }
}

#[cfg(feature = "alloc")]
impl<E, K: Key, T: BareKeys<E, K>> BareKeys<E, K> for Vec<T> {
    type Ids = Vec<T::Ids>;

    fn to_ids(&self) -> Self::Ids {
        self.iter().map(T::to_ids).collect()
    }

    fn from_ids(ids: Self::Ids) -> Self {
        ids.into_iter().map(T::from_ids).collect()
    }
}

// Other crates have an `As` too, so generated code asks whether a path names this one.
#[doc(hidden)]
impl<E> Probe<As<E>> {
    pub fn writes_ids_of<Own>()
    where
        E: SameEntity<Own>,
    {
    }
}

#[doc(hidden)]
impl<E: Entity> Probe<As<E>> {
    pub const PART_CODEC: Option<&'static Codec> = Some(E::__CODEC);
}

#[doc(hidden)]
#[cfg(any(feature = "patch", feature = "odata"))]
impl<E: Entity, T: BareKeys<E, E::Key, Ids: Classify>> Probe<(As<E>, T)> {
    pub const ADAPTED: Option<&'static crate::fields::JsonShape> = Some(T::Ids::SHAPE);

    #[cfg(feature = "patch")]
    pub fn adapted_json(keys: &T) -> Option<crate::fields::snapshot::Snapshot> {
        Probe::to_json(&keys.to_ids())
    }
}
