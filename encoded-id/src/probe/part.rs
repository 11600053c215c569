//! The fields that may be parts of a tuple, and key types that are known only by their codes.

use super::Probe;
use crate::codec::Codec;
use crate::entity::Entity;
use crate::id::{Id, IdLike};
use crate::key::{Key, NamesPart, Part, PartOfCode, single_keys};

/// A field that stands for one part of a tuple.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a part of a key",
    label = "neither a key nor an id",
    note = "use an integer, `String`, `Uuid` (feature `uuid`) or `ObjectId` (feature `bson` or `bson2`)",
    note = "or an `Id`, a `Ref` or an id type, of an entity whose own key is no tuple"
)]
pub trait PartField {
    type Part: Part;

    /// That of the entity whose id the field is, if it is one.
    const CODEC: Option<&'static Codec> = None;

    fn get(&self) -> Self::Part;

    fn new(part: Self::Part) -> Self;
}

macro_rules! bare {
    ($($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl PartField for $ty {
            type Part = Self;

            #[inline]
            fn get(&self) -> Self {
                Clone::clone(self)
            }

            #[inline]
            fn new(part: Self) -> Self {
                part
            }
        }
    )*};
}

single_keys!(bare);

#[diagnostic::do_not_recommend]
impl<T: IdLike<Entity = E>, E: Entity<Key: Part>> PartField for T {
    type Part = E::Key;

    const CODEC: Option<&'static Codec> = Some(E::__CODEC);

    #[inline]
    fn get(&self) -> Self::Part {
        self.to_id().into_db_id()
    }

    #[inline]
    fn new(part: Self::Part) -> Self {
        T::from_id(Id::from_db_id(part))
    }
}

#[cfg(feature = "alloc")]
#[diagnostic::do_not_recommend]
impl<E: Entity<Key: Part>> PartField for crate::reference::Ref<E> {
    type Part = E::Key;

    const CODEC: Option<&'static Codec> = Some(E::__CODEC);

    fn get(&self) -> E::Key {
        self.id().into_db_id()
    }

    fn new(part: E::Key) -> Self {
        Id::from_db_id(part).into()
    }
}

pub const fn require_part<T: PartField>() {}

impl<T: PartField> Probe<T> {
    pub const PART_CODE: u8 = T::Part::CODE;

    pub const PART_CODEC: Option<&'static Codec> = T::CODEC;
}

/// The key type with these codes. A code of zero stands for no part.
///
/// A public struct may have the ids of a private type, or hold one. An associated type cannot name
/// the private type, but a constant can, so the key type is passed as constants.
pub struct KeyOfCodes<
    const LEN: usize,
    const A: u8,
    const B: u8 = 0,
    const C: u8 = 0,
    const D: u8 = 0,
>;

pub trait NamesKey {
    type Key: Key;
}

type Named<const CODE: u8> = <PartOfCode<CODE> as NamesPart>::Part;

macro_rules! keys {
    ($($len:literal $($code:ident)*;)*) => {$(
        #[allow(unused_parens)]
        impl<$(const $code: u8),*> NamesKey for KeyOfCodes<$len, $($code),*>
        where
            $(PartOfCode<$code>: NamesPart<Part: Key>,)*
        {
            type Key = ($(Named<$code>),*);
        }
    )*};
}

keys!(1 A;);
#[cfg(feature = "alloc")]
keys!(2 A B; 3 A B C; 4 A B C D;);

/// Holds when the parts of `E` make up the key of the entity whose ids it has.
#[diagnostic::on_unimplemented(
    message = "the parts of `{E}` are `{Self}`, but the entity in `ids_of` has the key `{K}`",
    label = "not that entity's key",
    note = "name fields of those types in `pk`, in that order"
)]
pub trait SameKey<E, K> {
    fn key(self) -> K;
}

#[diagnostic::do_not_recommend]
impl<E, K> SameKey<E, K> for K {
    #[inline]
    fn key(self) -> K {
        self
    }
}
