//! Keys of any type, as run-time values.

mod kind;
mod range;
mod repr;
mod tuple;
mod types;
mod value;

pub use self::kind::KeyKind;
pub use self::range::KeyRange;
pub use self::repr::{NamesPart, Part, PartOfCode, Repr};
pub use self::tuple::Tuple;
#[cfg(feature = "alloc")]
pub use self::tuple::TupleValue;
pub use self::types::{KeyParts, MAX_PARTS, PartType};
pub use self::value::{KeyRef, KeyValue};
