//! Entities that are known only at run time, for programs that have no derive to go by.

mod entry;
mod error;
mod intern;
mod key;

pub use self::entry::Entry;
pub use self::error::Error;
pub use self::key::Key;
pub use crate::key::KeyType;
