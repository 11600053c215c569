//! The wire formats of `encoded-id`. Only what that crate re-exports is public API.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod encoded;
pub mod form;
pub mod format;
pub mod frame;
pub mod key;
pub mod message;
pub mod overlap;
pub mod spec;
pub mod text_shape;
