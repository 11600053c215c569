//! Questions that generated code asks about types, which a derive cannot see through aliases.
//!
//! Each answer is an inherent item of [`Probe`], there only when a bound holds. It shadows the
//! item of the same name in [`Otherwise`], which every probe has.

mod bare;
pub(crate) mod ids_of;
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

    fn writes_ids_of<Own>() {}
}

impl<T: ?Sized> Otherwise<T> for Probe<T> {}
