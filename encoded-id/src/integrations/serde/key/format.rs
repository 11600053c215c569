//! Tells a format by its error type, which serde's buffers and other crates' wrappers keep.
//!
//! A feature cannot say so, as another crate may turn it on, and that must not change what is stored.

use core::any::type_name;

#[inline]
pub(super) fn is_bson<Error>() -> bool {
    type_name::<Error>().starts_with("bson::")
}

#[inline]
pub(super) fn is_message_pack<Error>() -> bool {
    type_name::<Error>().starts_with("rmp_serde::")
}
