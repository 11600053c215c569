//! A serializer that passes everything on to another, but for floats and hash sets.

use core::any::type_name;
use core::cell::Cell;
use std::string::ToString;

use serde::ser::{self, Serialize, SerializeSeq, Serializer};

use crate::fields::scout::Order;

/// In all but the last, references are not expanded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    Plain,
    /// With 0 for the floats that JSON lacks, so that it can be read again.
    Finite,
    /// With no items in the collections whose order is random.
    Settled,
    Expanded,
}

pub(super) struct Lens {
    view: View,
    pub(super) met_non_finite: Cell<bool>,
    pub(super) met_random_order: Cell<bool>,
}

impl Lens {
    pub(super) fn new(view: View) -> Self {
        Self { view, met_non_finite: Cell::new(false), met_random_order: Cell::new(false) }
    }
}

/// A value, a serializer or a compound's serializer, seen through a lens.
pub(super) struct Adapted<'a, T>(pub(super) T, pub(super) &'a Lens);

impl<T: Serialize + ?Sized> Serialize for Adapted<'_, &T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Adapted(serializer, self.1))
    }
}

type Name = &'static str;

macro_rules! forward {
    (values: $($method:ident($($name:ident: $ty:ty),*))*) => {$(
        fn $method(self, $($name: $ty),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($name),*)
        }
    )*};
    (wrappers: $($method:ident($($name:ident: $ty:ty),*))*) => {$(
        fn $method<T: Serialize + ?Sized>(self, $($name: $ty,)* value: &T) -> Result<S::Ok, S::Error> {
            self.0.$method($($name,)* &Adapted(value, self.1))
        }
    )*};
    (compounds: $($method:ident($($name:ident: $ty:ty),*) -> $compound:ident)*) => {$(
        type $compound = Adapted<'a, S::$compound>;

        fn $method(self, $($name: $ty),*) -> Result<Self::$compound, S::Error> {
            Ok(Adapted(self.0.$method($($name),*)?, self.1))
        }
    )*};
}

impl<'a, S: Serializer> Serializer for Adapted<'a, S> {
    type Ok = S::Ok;
    type Error = S::Error;

    /// In text an `f32` has its shortest digits, where a `Value` would widen 0.1 to 0.10000000149.
    fn serialize_f32(self, value: f32) -> Result<S::Ok, S::Error> {
        self.serialize_f64(value.to_string().parse().unwrap_or(value.into()))
    }

    fn serialize_f64(self, value: f64) -> Result<S::Ok, S::Error> {
        if value.is_finite() {
            return self.0.serialize_f64(value);
        }
        self.1.met_non_finite.set(true);
        self.0.serialize_f64(if self.1.view == View::Finite { 0.0 } else { value })
    }

    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, items: I) -> Result<S::Ok, S::Error> {
        let (lens, mut items) = (self.1, items.into_iter().peekable());
        let is_random = items.peek().is_some() && Order::of(type_name::<I>()) == Order::Random;
        lens.met_random_order.update(|met| met || is_random);
        let mut list = self.serialize_seq(Some(items.size_hint().0))?;
        if !(is_random && lens.view == View::Settled) {
            items.try_for_each(|item| list.serialize_element(&item))?;
        }
        list.end()
    }

    forward! { values:
        serialize_bool(value: bool) serialize_char(value: char) serialize_str(value: &str)
        serialize_i8(value: i8) serialize_i16(value: i16) serialize_i32(value: i32)
        serialize_i64(value: i64) serialize_i128(value: i128)
        serialize_u8(value: u8) serialize_u16(value: u16) serialize_u32(value: u32)
        serialize_u64(value: u64) serialize_u128(value: u128)
        serialize_bytes(value: &[u8]) serialize_none() serialize_unit()
        serialize_unit_struct(name: Name)
        serialize_unit_variant(name: Name, index: u32, variant: Name)
    }

    forward! { wrappers:
        serialize_some()
        serialize_newtype_struct(name: Name)
        serialize_newtype_variant(name: Name, index: u32, variant: Name)
    }

    forward! { compounds:
        serialize_seq(len: Option<usize>) -> SerializeSeq
        serialize_tuple(len: usize) -> SerializeTuple
        serialize_tuple_struct(name: Name, len: usize) -> SerializeTupleStruct
        serialize_tuple_variant(name: Name, index: u32, variant: Name, len: usize)
            -> SerializeTupleVariant
        serialize_map(len: Option<usize>) -> SerializeMap
        serialize_struct(name: Name, len: usize) -> SerializeStruct
        serialize_struct_variant(name: Name, index: u32, variant: Name, len: usize)
            -> SerializeStructVariant
    }
}

macro_rules! compounds {
    ($($compound:ident: $($method:ident($($key:ident)?))+;)*) => {$(
        impl<S: ser::$compound> ser::$compound for Adapted<'_, S> {
            type Ok = S::Ok;
            type Error = S::Error;

            $(fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($key: Name,)?
                value: &T,
            ) -> Result<(), S::Error> {
                self.0.$method($($key,)? &Adapted(value, self.1))
            })+

            fn end(self) -> Result<S::Ok, S::Error> {
                self.0.end()
            }
        }
    )*};
}

compounds! {
    SerializeSeq: serialize_element();
    SerializeTuple: serialize_element();
    SerializeTupleStruct: serialize_field();
    SerializeTupleVariant: serialize_field();
    SerializeMap: serialize_key() serialize_value();
    SerializeStruct: serialize_field(key);
    SerializeStructVariant: serialize_field(key);
}
