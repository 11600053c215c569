//! Entities that are known only at run time, for tools that are not compiled with your structs.
//!
//! A [`Catalog`] reads them from an `encoded-id.lock`, and each is an [`Entry`].

mod entry;
mod error;
mod from_lock;
mod intern;
mod json;
mod key;
mod key_type;
mod salts;

pub use self::entry::Entry;
pub use self::error::Error;
pub use self::from_lock::Catalog;
pub use self::key::Key;
pub use self::key_type::KeyType;
pub use self::salts::Salts;
