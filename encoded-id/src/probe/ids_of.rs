//! The key and pk types of a struct with `ids_of`, which shares another entity's ids.

use super::primary_key::DefaultKey;
use crate::entity::Entity;
use crate::id::{Id, IdLike};
use crate::key::PartType;

/// The key type with this [`PartType`].
///
/// A public struct may have the ids of a private type. An associated type cannot name the private
/// type, but a constant can, so the key type is passed as a constant.
pub struct KeyOfType<const TYPE: u8>;

macro_rules! keys {
    ($($variant:ident => $ty:ty),*) => {$(
        impl DefaultKey for KeyOfType<{ PartType::$variant as u8 }> {
            type Key = $ty;
        }
    )*};
}

keys!(I16 => i16, I32 => i32, I64 => i64, U32 => u32, U64 => u64);
#[cfg(feature = "alloc")]
keys!(String => alloc::string::String);
#[cfg(feature = "uuid")]
keys!(Uuid => uuid::Uuid);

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
