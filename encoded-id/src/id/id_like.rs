//! What an `Id` and a service's own id types have in common.

use super::Id;
use crate::entity::Entity;

/// An `Id`, or an id type such as `struct PostId(i32)`, for which the derive implements this.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an id",
    label = "not an id",
    note = "a variant of an `AnyId` enum holds an `Id<E>` or an id type",
    note = "a part of a key is one of those, a `Ref`, an integer, a `String`, a `Uuid` or an `ObjectId`"
)]
#[doc(hidden)]
pub trait IdLike {
    type Entity: Entity;

    fn from_id(id: Id<Self::Entity>) -> Self;

    fn to_id(&self) -> Id<Self::Entity>;

    #[cfg(feature = "alloc")]
    fn global_id(&self) -> Result<alloc::string::String, crate::error::Error> {
        self.to_id().try_global_id()
    }
}

impl<E: Entity> IdLike for Id<E> {
    type Entity = E;

    fn from_id(id: Self) -> Self {
        id
    }

    fn to_id(&self) -> Self {
        self.clone()
    }
}
