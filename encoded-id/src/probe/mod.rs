//! Questions that generated code asks about types, which a derive cannot see through aliases.
//!
//! Each answer is an inherent item of [`Probe`], there only when a bound holds. It shadows the
//! item of the same name in [`Otherwise`], which every probe has.

mod bare;
pub(crate) mod leak;
pub(crate) mod primary_key;

use core::marker::PhantomData;

use self::leak::No;

pub struct Probe<T: ?Sized>(PhantomData<T>);

pub trait Otherwise<T: ?Sized> {
    const LEAKS: No = No;

    const IS_KEY: bool = false;

    const IS_BARE_KEY: bool = false;

    const IS_BARE_PK: bool = false;

    #[cfg(any(feature = "patch", feature = "odata"))]
    const SHAPE: Option<&'static crate::fields::Shape> = None;

    #[cfg(any(feature = "patch", feature = "odata"))]
    const ADAPTED: Option<&'static crate::fields::Shape> = None;

    #[cfg(any(feature = "patch", feature = "odata"))]
    const READER: Option<crate::fields::scout::Reader> = None;

    fn writes_ids_of<Own>() {}

    #[cfg(feature = "patch")]
    fn adapted_json<F: ?Sized>(_: &F) -> Option<serde_json::Value> {
        None
    }

    #[cfg(feature = "patch")]
    fn same(_: &T, _: &T) -> Option<bool> {
        None
    }

    #[cfg(feature = "patch")]
    fn to_json(_: &T) -> Option<serde_json::Value> {
        None
    }
}

impl<T: ?Sized> Otherwise<T> for Probe<T> {}

#[cfg(feature = "patch")]
impl<T: serde::Serialize + ?Sized> Probe<T> {
    pub fn to_json(value: &T) -> Option<serde_json::Value> {
        use crate::fields::snapshot::{View, take};
        take(value, View::Finite).ok().map(|snapshot| snapshot.json)
    }
}

#[cfg(feature = "patch")]
impl<T: PartialEq + ?Sized> Probe<T> {
    pub fn same(a: &T, b: &T) -> Option<bool> {
        Some(a == b)
    }
}
