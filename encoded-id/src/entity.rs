//! The trait that the derive implements.

use crate::codec::Codec;
#[cfg(feature = "patch")]
use crate::fields::ordered::{KeepValue, Ordered, Tried};
use crate::id::Id;
use crate::id_member::IdMember;
use crate::key::Key;

/// A type whose rows have a primary key for the database, and an [`Id`] for clients.
///
/// Implement it with [`#[derive(Entity)]`](derive@crate::Entity), not by hand.
///
/// ```
/// use encoded_id::Entity;
///
/// #[derive(Entity)]
/// #[entity(pk = "id", name = "Scheme")]
/// struct Development { id: i32 }
///
/// // Ids follow `name`, so the struct can be renamed.
/// assert_eq!(Development::NAME, "Scheme");
/// assert_eq!(Development { id: 42 }.id().to_string(), "h1am9g");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an entity",
    label = "not an entity",
    note = "add `#[derive(encoded_id::Entity)]` and `#[entity(pk = \"...\", name = \"...\")]` to `{Self}`"
)]
pub trait Entity: Sized {
    /// The type of the primary key.
    type Key: Key;

    /// The `name` in `#[entity(...)]`, from which ids are derived.
    const NAME: &'static str;

    /// The number that `xor` combines with a 32-bit key: the first 4 bytes of the SHA-256 of
    /// [`NAME`](Self::NAME), read little-endian.
    const ZERO_POINT: u32;

    /// Returns the row's primary key, for the database.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(pk = "id", name = "Scheme")]
    /// # struct Scheme { id: i32 }
    /// assert_eq!(Scheme { id: 42 }.db_id(), 42);
    /// ```
    fn db_id(&self) -> Self::Key;

    /// Returns the row's id, for clients.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(pk = "id", name = "Scheme")]
    /// # struct Scheme { id: i32 }
    /// assert_eq!(Scheme { id: 42 }.id().to_string(), "h1am9g");
    /// ```
    #[inline]
    fn id(&self) -> Id<Self> {
        Id::from_db_id(self.db_id())
    }

    #[doc(hidden)]
    const __CODEC: &'static Codec;

    /// For each part of a tuple that is declared as an id, the codec of that id.
    #[doc(hidden)]
    const __PARTS: &'static [Option<&'static Codec>] = &[];

    #[doc(hidden)]
    const __ID_MEMBER: IdMember;

    #[doc(hidden)]
    #[cfg(any(feature = "patch", feature = "odata"))]
    const __FIELDS: &'static [crate::fields::Field] = &[];

    #[doc(hidden)]
    #[cfg(any(feature = "patch", feature = "odata"))]
    const __CONTAINER: crate::fields::EntitySerde = crate::fields::EntitySerde::USUAL;

    /// Whether the struct itself is marked `no_filter`.
    #[doc(hidden)]
    #[cfg(any(feature = "patch", feature = "odata"))]
    const __NO_FILTER: bool = false;

    /// Swaps one field with that of `other`. The index is into the field table.
    #[doc(hidden)]
    #[cfg(feature = "patch")]
    fn __swap(&mut self, _other: &mut Self, _index: usize) {}

    /// Reads one field with its type's own `Deserialize`, puts the value in the row and calls
    /// `keep`.
    #[doc(hidden)]
    #[cfg(feature = "patch")]
    fn __try_value(&mut self, _index: usize, _: Ordered<'_>, _keep: KeepValue<'_, Self>) -> Tried {
        None
    }

    /// Whether a field equals that of another row. `None` if its type has no `PartialEq`.
    #[doc(hidden)]
    #[cfg(feature = "patch")]
    fn __same(&self, _other: &Self, _index: usize) -> Option<bool> {
        None
    }

    /// A field's JSON by its type's own `Serialize`, or through `As` if it is read that way.
    #[doc(hidden)]
    #[cfg(feature = "patch")]
    fn __json(&self, _index: usize) -> Option<crate::fields::snapshot::Snapshot> {
        None
    }
}
