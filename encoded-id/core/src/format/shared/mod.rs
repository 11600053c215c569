//! What several formats use.

pub(crate) mod cause;
pub(crate) mod digits;
pub(crate) mod numeric;
pub(crate) mod prefix;
pub(crate) mod template;
pub(crate) mod wire;
