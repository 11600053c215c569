//! Finds ids, references and plain values in a field's type.

use std::borrow::{Cow, ToOwned};
use std::boxed::Box;
use std::collections::{BTreeSet, HashSet, VecDeque};
use std::rc::Rc;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

use super::Probe;
use crate::entity::Entity;
use crate::id::Id;
use crate::plaintext::Plaintext;
use crate::reference::Ref;
use crate::table::{Kind, Leaf, Link, Style, Table};

pub fn table<E: Entity>() -> Table {
    Table { codec: E::__CODEC, id_member: E::__ID_MEMBER, fields: E::__FIELDS }
}

pub const fn link<E: Entity>(style: Style) -> Kind {
    Kind::of(Leaf::Link(Link { style, target: table::<E> }))
}

/// The derive implements this for each entity: a blanket impl would overlap that of `Box`.
pub trait Classify {
    const KIND: Kind;
}

impl<T: Classify + ?Sized> Probe<T> {
    pub const KIND: Kind = T::KIND;
}

macro_rules! classify {
    ($([$($generics:tt)*] $ty:ty => $kind:expr;)*) => {$(
        impl<$($generics)*> Classify for $ty {
            const KIND: Kind = $kind;
        }
    )*};
    ($leaf:ident: $($ty:ty),*) => {
        classify!($([] $ty => Kind::of(Leaf::$leaf);)*);
    };
}

classify!(Text: str, String, char);
classify!(Number: i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64);
classify!(Boolean: bool);
#[cfg(feature = "uuid")]
classify!(Guid: uuid::Uuid);

classify! {
    [E: Entity] Id<E> => link::<E>(Style::Id);
    [E: Entity] Plaintext<E> => link::<E>(Style::Plaintext);
    [E: Entity] Ref<E> => link::<E>(Style::Ref);

    [T: Classify] Option<T> => T::KIND.optional();

    [T: Classify] Vec<T> => T::KIND.list();
    [T: Classify] VecDeque<T> => T::KIND.list();
    [T: Classify] BTreeSet<T> => T::KIND.list();
    [T: Classify, S] HashSet<T, S> => T::KIND.list();
    [T: Classify] [T] => T::KIND.list();
    [T: Classify, const N: usize] [T; N] => T::KIND.list();

    [T: Classify + ?Sized] &T => T::KIND;
    [T: Classify + ?Sized] Box<T> => T::KIND;
    [T: Classify + ?Sized] Rc<T> => T::KIND;
    [T: Classify + ?Sized] Arc<T> => T::KIND;
    [T: Classify + ToOwned + ?Sized] Cow<'_, T> => T::KIND;
}
