//! Entities that are known only at run time, for programs that have no derive to go by.
//!
//! A [`Catalog`] has those of an `encoded-id.lock`.

mod entry;
mod error;
mod from_lock;
mod intern;
mod key;

pub use self::entry::Entry;
pub use self::error::Error;
pub use self::from_lock::Catalog;
pub use self::key::Key;
pub use crate::key::KeyType;
