//! A value's JSON as clients get it, and what that JSON fails to show.

use core::any::type_name;
use core::cell::Cell;
use std::string::{String, ToString};
use std::vec::Vec;

use serde::ser::{self, Serialize, SerializeSeq, Serializer};
use serde_json::Value;

use super::known::Order;

/// In [`View::Annotated`], the member that lists the names of an object's other members.
pub(crate) const NAMES: &str = "\0encoded-id names";

/// How a snapshot is written. References are expanded only in `Expanded`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    Plain,
    /// With 0 for NaN and the infinities, which JSON lacks, so that it can be read again.
    Finite,
    /// With [`NAMES`]. A `Value` sorts its members, and lacks those that `skip_serializing_if`
    /// left out; the list has them all, in the order that they were written.
    Annotated,
    Expanded,
}

pub struct Snapshot {
    pub(crate) json: Value,
    pub(crate) encountered: Encountered,
}

/// What the serializer came across that the JSON does not show.
#[derive(Clone, Copy, Default)]
pub(crate) struct Encountered {
    /// A NaN or an infinity, which is written as null.
    pub(crate) non_finite: bool,
    pub(crate) random_order: bool,
    pub(crate) map: bool,
    pub(crate) expanded: bool,
}

std::thread_local! {
    /// Whether the running snapshot has come across an expanded reference. `None` outside a
    /// snapshot, and in `View::Expanded`.
    static SAW_EXPANDED: Cell<Option<bool>> = const { Cell::new(None) };
}

/// Whether an expanded reference must now be written as its id alone.
///
/// The id cannot be taken from the target's own JSON, which may hold anything.
pub(crate) fn takes_id_alone() -> bool {
    SAW_EXPANDED.get().inspect(|_| SAW_EXPANDED.set(Some(true))).is_some()
}

#[inline]
pub(crate) fn is_being_taken() -> bool {
    SAW_EXPANDED.get().is_some()
}

pub(crate) fn take<T: Serialize + ?Sized>(value: &T, view: View) -> serde_json::Result<Snapshot> {
    struct Restore(Option<bool>);

    impl Drop for Restore {
        fn drop(&mut self) {
            SAW_EXPANDED.set(self.0);
        }
    }

    let _restore = Restore(SAW_EXPANDED.replace((view != View::Expanded).then_some(false)));
    let state = SnapshotState { view, encountered: Cell::default() };
    let json = serde_json::to_value(InView(value, &state))?;
    Ok(Snapshot {
        json,
        encountered: Encountered {
            expanded: SAW_EXPANDED.get() == Some(true),
            ..state.encountered.get()
        },
    })
}

struct SnapshotState {
    view: View,
    encountered: Cell<Encountered>,
}

/// Wraps a value or a serializer, so that the [`View`] applies at every depth.
struct InView<'a, T>(T, &'a SnapshotState);

/// The serializer of a list or an object, and the [`NAMES`] so far if it is to have them.
struct Compound<'a, S>(S, &'a SnapshotState, Option<Vec<String>>);

impl<T: Serialize + ?Sized> Serialize for InView<'_, &T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(InView(serializer, self.1))
    }
}

type MemberName = &'static str;

macro_rules! forward {
    (values: $($method:ident($($name:ident: $ty:ty),*))*) => {$(
        fn $method(self, $($name: $ty),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($name),*)
        }
    )*};
    (wrappers: $($method:ident($($name:ident: $ty:ty),*))*) => {$(
        fn $method<T: Serialize + ?Sized>(self, $($name: $ty,)* value: &T) -> Result<S::Ok, S::Error> {
            self.0.$method($($name,)* &InView(value, self.1))
        }
    )*};
    (compounds: $($method:ident($($name:ident: $ty:ty),*) -> $compound:ident $(if $is_object:expr)?;)*) => {$(
        type $compound = Compound<'a, S::$compound>;

        fn $method(self, $($name: $ty),*) -> Result<Self::$compound, S::Error> {
            let has_names = false $(|| self.1.view == View::Annotated && $is_object)?;
            Ok(Compound(self.0.$method($($name),*)?, self.1, has_names.then(Vec::new)))
        }
    )*};
}

impl<'a, S: Serializer> Serializer for InView<'a, S> {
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
        self.1.encountered.update(|encountered| Encountered { non_finite: true, ..encountered });
        self.0.serialize_f64(if self.1.view == View::Finite { 0.0 } else { value })
    }

    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, items: I) -> Result<S::Ok, S::Error> {
        let mut items = items.into_iter().peekable();
        if items.peek().is_some() && Order::of(type_name::<I>()) == Order::Random {
            self.1
                .encountered
                .update(|encountered| Encountered { random_order: true, ..encountered });
        }
        let mut list = self.serialize_seq(Some(items.size_hint().0))?;
        items.try_for_each(|item| list.serialize_element(&item))?;
        list.end()
    }

    forward! { values:
        serialize_bool(value: bool) serialize_char(value: char) serialize_str(value: &str)
        serialize_i8(value: i8) serialize_i16(value: i16) serialize_i32(value: i32)
        serialize_i64(value: i64) serialize_i128(value: i128)
        serialize_u8(value: u8) serialize_u16(value: u16) serialize_u32(value: u32)
        serialize_u64(value: u64) serialize_u128(value: u128)
        serialize_bytes(value: &[u8]) serialize_none() serialize_unit()
        serialize_unit_struct(name: MemberName)
        serialize_unit_variant(name: MemberName, index: u32, variant: MemberName)
    }

    forward! { wrappers:
        serialize_some()
        serialize_newtype_struct(name: MemberName)
        serialize_newtype_variant(name: MemberName, index: u32, variant: MemberName)
    }

    // A name that starts with `$` is how serde_json writes a raw value, which takes no more members.
    forward! { compounds:
        serialize_seq(len: Option<usize>) -> SerializeSeq;
        serialize_tuple(len: usize) -> SerializeTuple;
        serialize_tuple_struct(name: MemberName, len: usize) -> SerializeTupleStruct;
        serialize_tuple_variant(name: MemberName, index: u32, variant: MemberName, len: usize)
            -> SerializeTupleVariant;
        serialize_map(len: Option<usize>) -> SerializeMap if true;
        serialize_struct(name: MemberName, len: usize) -> SerializeStruct if !name.starts_with('$');
        serialize_struct_variant(name: MemberName, index: u32, variant: MemberName, len: usize)
            -> SerializeStructVariant if true;
    }
}

macro_rules! compounds {
    ($($compound:ident: $method:ident($($key:ident)?);)*) => {$(
        impl<S: ser::$compound> ser::$compound for Compound<'_, S> {
            type Ok = S::Ok;
            type Error = S::Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: MemberName,)? value: &T) -> Result<(), S::Error> {
                $(self.skip_field($key)?;)?
                self.0.$method($($key,)? &InView(value, self.1))
            }

            $(fn skip_field(&mut self, $key: MemberName) -> Result<(), S::Error> {
                self.2.iter_mut().for_each(|names| names.push($key.into()));
                Ok(())
            })?

            #[allow(unused_mut)]
            fn end(mut self) -> Result<S::Ok, S::Error> {
                $(if let Some($key) = &self.2 {
                    self.0.$method(NAMES, $key)?;
                })?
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
    SerializeStruct: serialize_field(key);
    SerializeStructVariant: serialize_field(key);
}

impl<S: ser::SerializeMap> ser::SerializeMap for Compound<'_, S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), S::Error> {
        self.1.encountered.update(|encountered| Encountered { map: true, ..encountered });
        if let Some(names) = &mut self.2 {
            let name = serde_json::to_value(key).map_err(ser::Error::custom)?;
            names.push(name.as_str().map_or_else(|| name.to_string(), String::from));
        }
        self.0.serialize_key(&InView(key, self.1))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), S::Error> {
        self.0.serialize_value(&InView(value, self.1))
    }

    fn end(mut self) -> Result<S::Ok, S::Error> {
        if let Some(names) = &self.2 {
            self.0.serialize_entry(NAMES, names)?;
        }
        self.0.end()
    }
}
