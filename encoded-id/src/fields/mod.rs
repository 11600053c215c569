//! What patches and filters know of an entity's fields.
//!
//! The derive lists the fields in a [`FieldTable`]. Each has a [`JsonShape`], which comes from
//! `probe` if this crate knows the field's type, and otherwise from `discover`. `admit` then
//! decides which values may reach each part of a shape.

pub(crate) mod admit;
pub(crate) mod assumptions;
pub(crate) mod decimal;
mod discover;
mod field;
pub(crate) mod id_reads;
mod known;
mod model;
mod names;
mod opaque;
#[cfg(feature = "patch")]
pub(crate) mod ordered;
pub(crate) mod probe;
mod shape;
#[cfg(feature = "patch")]
pub(crate) mod snapshot;
mod stored;
mod trace_error;
pub(crate) mod tracer;

pub use self::known::{Order, Scalar};
pub use self::model::*;
pub(crate) use self::opaque::PathStep;
pub(crate) use self::shape::Content;
