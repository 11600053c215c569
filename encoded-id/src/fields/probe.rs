//! Questions that generated code asks about a field's type. `crate::probe` says how they work.

use std::any::type_name;
use std::borrow::{Cow, ToOwned};
use std::boxed::Box;
use std::collections::{BTreeSet, HashSet, VecDeque};
use std::rc::Rc;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

use serde::Deserialize;

use super::known::{Order, Scalar};
use super::model::{FieldTable, JsonShape, Link, Style, UserType};
#[cfg(feature = "patch")]
use super::ordered::{KeepValue, Ordered, Tried};
#[cfg(feature = "patch")]
use super::snapshot::{self, Snapshot, View};
use super::tracer::{self, ReadFn};
use crate::entity::Entity;
use crate::id::Id;
use crate::plaintext::Plaintext;
use crate::probe::Probe;
use crate::reference::Ref;

pub fn field_table<E: Entity>() -> FieldTable {
    FieldTable {
        type_name: type_name::<E>,
        codec: E::__CODEC,
        id_member: E::__ID_MEMBER,
        id: Id::<E>::SHAPE,
        fields: E::__FIELDS,
        container: E::__CONTAINER,
        no_filter: E::__NO_FILTER,
    }
}

pub const fn link<E: Entity>(style: Style) -> Link {
    Link { style, target: field_table::<E> }
}

/// A type whose shape is known at compile time. The derive implements this for each entity, as a
/// blanket impl would overlap that of `Box`.
pub trait Classify {
    const SHAPE: &'static JsonShape;
}

impl<T: Classify + ?Sized> Probe<T> {
    pub const SHAPE: Option<&'static JsonShape> = Some(T::SHAPE);
}

impl<T: Deserialize<'static>> Probe<T> {
    pub const READER: Option<ReadFn> = Some(tracer::read::<T>);

    #[cfg(feature = "patch")]
    pub fn try_value<E>(
        row: &mut E,
        field: fn(&mut E) -> &mut T,
        json: Ordered<'_>,
        same: Same<T>,
        keep: KeepValue<'_, E>,
    ) -> Tried {
        Some(T::deserialize(json).map(|new| {
            let old = std::mem::replace(field(row), new);
            let is_same = same(field(row), &old);
            if !keep(row, is_same) {
                *field(row) = old;
            }
        }))
    }
}

#[cfg(feature = "patch")]
type Same<T> = fn(&T, &T) -> Option<bool>;

#[cfg(feature = "patch")]
impl<T: serde::Serialize + ?Sized> Probe<T> {
    pub fn to_json(value: &T) -> Option<Snapshot> {
        snapshot::take(value, View::Finite).ok()
    }
}

impl<T: PartialEq + ?Sized> Probe<T> {
    pub fn same(a: &T, b: &T) -> Option<bool> {
        Some(a == b)
    }
}

/// The answers for a type that lacks the trait in question.
pub trait FieldOtherwise<T: ?Sized> {
    const SHAPE: Option<&'static JsonShape> = None;
    const ADAPTED: Option<&'static JsonShape> = None;
    const READER: Option<ReadFn> = None;

    #[cfg(feature = "patch")]
    fn try_value<E>(
        _: &mut E,
        _: fn(&mut E) -> &mut T,
        _: Ordered<'_>,
        _: Same<T>,
        _: KeepValue<'_, E>,
    ) -> Tried {
        None
    }

    #[cfg(feature = "patch")]
    fn to_json(_: &T) -> Option<Snapshot> {
        None
    }

    #[cfg(feature = "patch")]
    fn adapted_json<F: ?Sized>(_: &F) -> Option<Snapshot> {
        None
    }

    fn same(_: &T, _: &T) -> Option<bool> {
        None
    }
}

impl<T: ?Sized> FieldOtherwise<T> for Probe<T> {}

pub const fn type_of<T>(reader: Option<ReadFn>) -> UserType {
    UserType { name: type_name::<T>, reader }
}

/// Called when the `Deserialize` of an id or a reference fails. That tells a running trace that the
/// type at its place is a `T`.
#[cfg(feature = "serde")]
#[cold]
pub(crate) fn note_link<T: Classify>() {
    super::discover::ID_SHAPE.set(Some(T::SHAPE));
}

/// Called when `as_key` has read a key, or failed to. A trace would see only a request for a number
/// or a string, so this marks the place as one that no client's value may reach.
#[cfg(feature = "serde")]
#[inline]
pub(crate) fn note_stored_key(is_read: bool) {
    super::id_reads::note_stored_key();
    if !is_read {
        super::discover::ID_SHAPE.set(Some(&JsonShape::Ids));
    }
}

macro_rules! classify {
    ($([$($generics:tt)*] $ty:ty => $shape:expr;)*) => {$(
        impl<$($generics)*> Classify for $ty {
            const SHAPE: &'static JsonShape = $shape;
        }
    )*};
    ($scalar:ident: $($ty:ty),*) => {
        classify!($([] $ty => &JsonShape::Scalar(Scalar::$scalar);)*);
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
    [] serde_json::Value => &JsonShape::Json;

    [E: Entity] Id<E> => &JsonShape::Link(link::<E>(Style::Id));
    [E: Entity] Plaintext<E> => &JsonShape::Link(link::<E>(Style::Plaintext));
    [E: Entity] Ref<E> => &JsonShape::Link(link::<E>(Style::Ref));

    [T: Classify] Option<T> => &JsonShape::Optional(T::SHAPE);

    [T: Classify] Vec<T> => &JsonShape::List(T::SHAPE, Order::Stable);
    [T: Classify] VecDeque<T> => &JsonShape::List(T::SHAPE, Order::Stable);
    [T: Classify] BTreeSet<T> => &JsonShape::List(T::SHAPE, Order::Stable);
    [T: Classify, S] HashSet<T, S> => &JsonShape::List(T::SHAPE, Order::Random);
    [T: Classify] [T] => &JsonShape::List(T::SHAPE, Order::Stable);
    [T: Classify, const N: usize] [T; N] => &JsonShape::List(T::SHAPE, Order::Stable);

    [T: Classify + ?Sized] &T => T::SHAPE;
    [T: Classify + ?Sized] Box<T> => T::SHAPE;
    [T: Classify + ?Sized] Rc<T> => T::SHAPE;
    [T: Classify + ?Sized] Arc<T> => T::SHAPE;
    [T: Classify + ToOwned + ?Sized] Cow<'_, T> => T::SHAPE;
}
