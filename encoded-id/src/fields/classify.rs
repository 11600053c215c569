//! Finds ids, references and plain values in a field's type.

use std::any::type_name;
use std::borrow::{Cow, ToOwned};
use std::boxed::Box;
use std::collections::{BTreeSet, HashSet, VecDeque};
use std::rc::Rc;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

use serde::Deserialize;

use crate::entity::Entity;
use crate::fields::scout::{self, Order, Reader};
use crate::fields::{Link, Scalar, Shape, Style, Table, Type};
use crate::id::Id;
use crate::plaintext::Plaintext;
use crate::probe::Probe;
use crate::reference::Ref;

pub fn table<E: Entity>() -> Table {
    Table {
        codec: E::__CODEC,
        id_member: E::__ID_MEMBER,
        id: Id::<E>::SHAPE,
        fields: E::__FIELDS,
        container: E::__CONTAINER,
    }
}

pub const fn link<E: Entity>(style: Style) -> Link {
    Link { style, target: table::<E> }
}

/// The derive implements this for each entity: a blanket impl would overlap that of `Box`.
pub trait Classify {
    const SHAPE: &'static Shape;
}

impl<T: Classify + ?Sized> Probe<T> {
    pub const SHAPE: Option<&'static Shape> = Some(T::SHAPE);
}

impl<T: Deserialize<'static>> Probe<T> {
    pub const READER: Option<Reader> = Some(scout::read::<T>);
}

pub const fn type_of<T>(reader: Option<Reader>) -> Type {
    Type { name: type_name::<T>, size: size_of::<T>(), reader }
}

/// Tells a survey, if one is running, that its scout has met a `T`.
#[cfg(feature = "serde")]
#[cold]
pub(crate) fn sighted<T: Classify>() {
    if let Some(link) = T::SHAPE.link() {
        crate::fields::sighted(link);
    }
}

macro_rules! classify {
    ($([$($generics:tt)*] $ty:ty => $shape:expr;)*) => {$(
        impl<$($generics)*> Classify for $ty {
            const SHAPE: &'static Shape = $shape;
        }
    )*};
    ($scalar:ident: $($ty:ty),*) => {
        classify!($([] $ty => &Shape::Scalar(Scalar::$scalar);)*);
    };
}

classify!(Text: str, String, char);
classify!(Integer: i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
classify!(Float32: f32);
classify!(Float64: f64);
classify!(Boolean: bool);
#[cfg(feature = "uuid")]
classify!(Guid: uuid::Uuid);

classify! {
    [] serde_json::Value => &Shape::Json;

    [E: Entity] Id<E> => &Shape::Link(link::<E>(Style::Id));
    [E: Entity] Plaintext<E> => &Shape::Link(link::<E>(Style::Plaintext));
    [E: Entity] Ref<E> => &Shape::Link(link::<E>(Style::Ref));

    [T: Classify] Option<T> => &Shape::Optional(T::SHAPE);

    [T: Classify] Vec<T> => &Shape::List(T::SHAPE, Order::Kept);
    [T: Classify] VecDeque<T> => &Shape::List(T::SHAPE, Order::Kept);
    [T: Classify] BTreeSet<T> => &Shape::List(T::SHAPE, Order::Fixed);
    [T: Classify, S] HashSet<T, S> => &Shape::List(T::SHAPE, Order::Random);
    [T: Classify] [T] => &Shape::List(T::SHAPE, Order::Kept);
    [T: Classify, const N: usize] [T; N] => &Shape::List(T::SHAPE, Order::Kept);

    [T: Classify + ?Sized] &T => T::SHAPE;
    [T: Classify + ?Sized] Box<T> => T::SHAPE;
    [T: Classify + ?Sized] Rc<T> => T::SHAPE;
    [T: Classify + ?Sized] Arc<T> => T::SHAPE;
    [T: Classify + ToOwned + ?Sized] Cow<'_, T> => T::SHAPE;
}
