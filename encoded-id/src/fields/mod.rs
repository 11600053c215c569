//! The field table that patches and filters both work from.

pub(crate) mod classify;
pub(crate) mod decimal;
mod model;
mod names;
pub(crate) mod scout;
mod shape;
#[cfg(feature = "patch")]
pub(crate) mod snapshot;
mod survey;
mod wire;

pub use self::model::*;
pub(crate) use self::shape::Content;
#[cfg(feature = "serde")]
pub(crate) use self::survey::sighted;
