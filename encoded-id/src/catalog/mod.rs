//! Entities that are known only at run time, for programs that have no derive to go by.
//!
//! A [`Catalog`] has those of an `encoded-id.lock`.

mod entry;
mod error;
mod intern;
mod key;
mod locked;

pub use self::entry::Entry;
pub use self::error::Error;
pub use self::key::Key;
pub use self::locked::Catalog;
pub use crate::key::KeyType;
