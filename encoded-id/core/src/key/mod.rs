//! Keys of any type, as run-time values.

mod kind;
mod range;
mod types;
mod value;

pub use self::kind::KeyKind;
pub use self::range::KeyRange;
pub use self::types::{KeyParts, PartType};
pub use self::value::{KeyRef, KeyValue};
