//! The trait that the derive implements.

use crate::codec::Codec;
#[cfg(feature = "patch")]
use crate::fields::ordered::{KeepValue, Ordered, Tried};
use crate::id::Id;
use crate::id_member::IdMember;
use crate::key::Key;

/// A row with a primary key, which only the database sees, and a public [`Id`].
///
/// Implement it with [`#[derive(Entity)]`](derive@crate::Entity), not by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an entity",
    label = "not an entity",
    note = "add `#[derive(encoded_id::Entity)]` and `#[entity(pk = \"...\", name = \"...\")]` to `{Self}`"
)]
pub trait Entity: Sized {
    /// The type of the primary key.
    type Key: Key;

    /// The name that ids derive from.
    const NAME: &'static str;

    /// The first 4 bytes of the SHA-256 of [`NAME`](Self::NAME), read little-endian.
    const ZERO_POINT: u32;

    /// The primary key, for the database.
    fn db_id(&self) -> Self::Key;

    /// The public id, for everyone else.
    #[inline]
    fn id(&self) -> Id<Self> {
        Id::from_db_id(self.db_id())
    }

    #[doc(hidden)]
    const __CODEC: &'static Codec;

    #[doc(hidden)]
    const __ID_MEMBER: IdMember;

    #[doc(hidden)]
    #[cfg(any(feature = "patch", feature = "odata"))]
    const __FIELDS: &'static [crate::fields::Field] = &[];

    #[doc(hidden)]
    #[cfg(any(feature = "patch", feature = "odata"))]
    const __CONTAINER: crate::fields::EntitySerde = crate::fields::EntitySerde::USUAL;

    /// Swaps the field with this index in the table.
    #[doc(hidden)]
    #[cfg(feature = "patch")]
    fn __swap(&mut self, _other: &mut Self, _index: usize) {}

    /// Reads one field by its type's own `Deserialize`, and shows `keep` the row with that value.
    #[doc(hidden)]
    #[cfg(feature = "patch")]
    fn __try_value(&mut self, _index: usize, _: Ordered<'_>, _keep: KeepValue<'_, Self>) -> Tried {
        None
    }

    /// Whether a field equals that of another row, if its type can tell.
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
