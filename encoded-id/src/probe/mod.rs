//! Questions that generated code asks about types, which a derive cannot see through aliases.
//!
//! Each answer is an inherent item of [`Probe`] that exists only when a bound holds. Rust prefers
//! it to the trait item of the same name in [`Otherwise`], which is the fallback. So
//! `Probe::<i32>::IS_KEY` is the inherent `true`, and `Probe::<f32>::IS_KEY` the trait's `false`.

mod bare;
pub(crate) mod ids_of;
pub(crate) mod leak;
pub(crate) mod part;
pub(crate) mod primary_key;

use core::marker::PhantomData;

use self::leak::No;
use crate::codec::Codec;
use crate::key::Part;

pub struct Probe<T: ?Sized>(PhantomData<T>);

pub trait Otherwise<T: ?Sized> {
    const LEAKS: No = No;

    const IS_KEY: bool = false;

    const IS_BARE_KEY: bool = false;

    const IS_BARE_PK: bool = false;

    /// A stand-in, so that uses of the entity raise no more errors.
    const PART_CODE: u8 = i32::CODE;

    const PART_CODEC: Option<&'static Codec> = None;

    fn writes_ids_of<Own>() {}
}

impl<T: ?Sized> Otherwise<T> for Probe<T> {}
