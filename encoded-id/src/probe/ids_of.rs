//! The pk types of a struct with `ids_of`, which shares another entity's ids.

use crate::entity::Entity;
use crate::id::{Id, IdLike};

pub enum OwnId {}
pub enum OwnersId {}
pub enum IdType {}

/// The pk of an `E` that has the ids of `Owner`. `Case` is inferred, and keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the primary key of `{E}`, which has the ids of `{Owner}`",
    label = "not a type that `ids_of` allows",
    note = "use `Id<Self>` or `Id<{Owner}>`, or `{Owner}` itself if that is an id type",
    note = "or, if the field is the id type that you mean, name that in `ids_of`"
)]
pub trait SharedPrimaryKey<E: Entity, Owner, Case> {
    fn get(&self) -> E::Key;
}

#[diagnostic::do_not_recommend]
impl<E: Entity, Owner> SharedPrimaryKey<E, Owner, OwnId> for Id<E> {
    #[inline]
    fn get(&self) -> E::Key {
        self.db_id()
    }
}

#[diagnostic::do_not_recommend]
impl<E: Entity, Owner: Entity<Key = E::Key>> SharedPrimaryKey<E, Owner, OwnersId> for Id<Owner> {
    #[inline]
    fn get(&self) -> E::Key {
        self.db_id()
    }
}

#[diagnostic::do_not_recommend]
impl<E: Entity, Owner: Entity<Key = E::Key> + IdLike> SharedPrimaryKey<E, Owner, IdType> for Owner {
    #[inline]
    fn get(&self) -> E::Key {
        self.db_id()
    }
}
