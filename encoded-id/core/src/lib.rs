//! What `encoded-id`, its derive and its command line share. None of it is public API but what
//! that crate re-exports.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod encoded;
pub mod form;
pub mod format;
pub mod key;
pub mod message;
pub mod overlap;
pub mod shape;
pub mod spec;
