// Only rustdoc reads the README and the manual, so a build needs neither.
#![cfg_attr(doc, doc = encoded_id_derive::manual_page!(README))]
#![cfg_attr(not(doc), doc = "Short, typed, URL-safe public ids.")]
#![no_std]
#![warn(missing_docs)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "alloc")]
#[allow(missing_docs)]
mod any_id;
#[cfg(feature = "catalog")]
pub mod catalog;
#[allow(missing_docs)]
mod codec;
mod entity;
mod error;
#[cfg(any(feature = "patch", feature = "odata"))]
#[allow(missing_docs)]
mod fields;
mod id;
#[allow(missing_docs)]
mod id_member;
mod integrations;
#[allow(missing_docs)]
mod key;
#[cfg(all(doc, not(doctest)))]
pub mod manual;
pub mod migration;
#[cfg(feature = "odata")]
pub mod odata;
#[cfg(feature = "patch")]
pub mod patch;
#[cfg(feature = "alloc")]
mod plaintext;
#[allow(missing_docs)]
mod probe;
#[cfg(all(feature = "serde", feature = "alloc"))]
pub mod query;
#[cfg(feature = "alloc")]
mod reference;
#[cfg(any(feature = "serde", feature = "odata"))]
mod storing;

use encoded_id_core::{encoded, format};

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

/// Implements [`Entity`](trait@Entity) for a struct with named fields, an id type or a marker.
///
#[cfg_attr(doc, doc = encoded_id_derive::manual_page!(attributes))]
pub use encoded_id_derive::Entity;

/// Lets an enum of ids read the global id of any of its variants, for Relay's `node`.
///
/// Each variant holds one [`Id`] or id type. The enum gets `from_global_id`, `global_id`,
/// `try_global_id` and a `From` for each variant. Variants that share a name, namespace or prefix,
/// or that have an `xor` id in common within their `max_key`s, do not compile.
///
/// `#[entity(public_ids)]` adds `FromStr`, `Display`, serde and `try_encode` over plain public ids.
/// It compiles only if no text can be an id of two variants, which for `xor` takes a `max_key` on
/// each. Use it in place of `#[serde(untagged)]`, which gives an id to the first variant that reads it.
///
/// ```
/// use encoded_id::{AnyId, Entity, Id};
/// # #[derive(Entity)]
/// # #[entity(pk = "id", name = "Scheme")]
/// # struct Scheme { id: i32 }
/// # #[derive(Entity)]
/// # #[entity(pk = "id", name = "Address")]
/// # struct Address { id: i32 }
///
/// #[derive(AnyId, Debug, PartialEq)]
/// enum Node {
///     Scheme(Id<Scheme>),
///     Address(Id<Address>),
/// }
///
/// let id = Id::<Address>::from_db_id(1);
/// assert_eq!(Node::from_global_id(&id.global_id()), Ok(Node::Address(id)));
/// ```
pub use encoded_id_derive::AnyId;

pub use crate::encoded::Encoded;
pub use crate::entity::Entity;
pub use crate::error::{Error, ErrorKind};
#[cfg(feature = "sealed")]
pub use crate::format::{KeyringError, KeyringGuard};
pub use crate::id::{Id, Tracked};
#[cfg(feature = "sealed")]
pub use crate::id::{Keyring, KeyringScope};
#[cfg(feature = "axum")]
pub use crate::integrations::axum::{IdPath, Problem};
#[cfg(all(feature = "serde", feature = "std"))]
pub use crate::integrations::serde::Stored;
#[cfg(feature = "serde")]
pub use crate::integrations::serde::{As, as_key};
pub use crate::key::Key;
#[cfg(feature = "alloc")]
pub use crate::plaintext::Plaintext;
#[cfg(feature = "alloc")]
pub use crate::reference::Ref;
