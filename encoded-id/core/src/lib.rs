//! Code shared by `encoded-id`, its derive and its command line. Only what `encoded-id` re-exports
//! is public API.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", all(feature = "lock", not(target_os = "none"))))]
extern crate std;

#[cfg(all(feature = "lock", not(target_os = "none")))]
pub mod declaration;
pub mod encoded;
pub mod form;
pub mod format;
pub mod frame;
pub mod key;
#[cfg(all(feature = "lock", not(target_os = "none")))]
pub mod lock;
pub mod message;
pub mod overlap;
pub mod spec;
pub mod text_shape;
