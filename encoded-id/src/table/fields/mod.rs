//! The field table that patches and filters both work from.

mod model;
mod names;
mod shape;
mod survey;
mod wire;

pub use self::model::*;
pub(crate) use self::shape::Content;
#[cfg(feature = "serde")]
pub(crate) use self::survey::sighted;
