//! Adapters for ids in query strings and URL-encoded bodies, for `#[serde(with = "...")]`.
//!
//! Inside `Stored` they have no effect.
//!
//! ```
//! use encoded_id::{Entity, Id};
//!
//! #[derive(Entity)]
//! #[entity(name = "Scheme")]
//! enum Scheme {}
//!
//! #[derive(serde::Deserialize)]
//! struct Search {
//!     #[serde(default, with = "encoded_id::query::comma_separated")]
//!     ids: Vec<Id<Scheme>>,
//!     #[serde(default, with = "encoded_id::query::blank_as_none")]
//!     after: Option<Id<Scheme>>,
//! }
//!
//! let search: Search = serde_json::from_str(r#"{ "ids": "h1am3Q,h1am9g", "after": "" }"#)?;
//! assert_eq!((search.ids[1].db_id(), search.after), (42, None));
//! # Ok::<(), serde_json::Error>(())
//! ```

/// A list of ids as one string: `?ids=a,b`. An empty string is an empty list.
///
/// ```
/// # use encoded_id::{Entity, Id};
/// # #[derive(Entity)]
/// # #[entity(name = "Scheme")]
/// # enum Scheme {}
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Search {
///     #[serde(with = "encoded_id::query::comma_separated")]
///     ids: Vec<Id<Scheme>>,
/// }
///
/// let json = r#"{"ids":"h1am3Q,h1am9g"}"#;
/// let search: Search = serde_json::from_str(json)?;
/// assert_eq!(search.ids, [Id::from_db_id(1), Id::from_db_id(42)]);
/// assert_eq!(serde_json::to_string(&search)?, json);
/// # Ok::<(), serde_json::Error>(())
/// ```
pub mod comma_separated {
    use alloc::format;
    use alloc::string::String;
    use alloc::vec::Vec;

    use serde::ser::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::entity::Entity;
    use crate::format::Cause;
    use crate::id::Id;
    use crate::integrations::serde::text::read_text;
    use crate::storing;

    /// Writes the ids as one string, with commas between them.
    ///
    /// # Errors
    ///
    /// If a key has no id, or its id has a comma, as a `raw` string can.
    pub fn serialize<E: Entity, S: Serializer>(
        ids: &[Id<E>],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        if storing::is_on() {
            return ids.serialize(serializer);
        }
        let mut list = String::new();
        for id in ids {
            let text = id.try_encode().map_err(S::Error::custom)?;
            if text.contains(',') {
                return Err(S::Error::custom(format_args!("a {} id has a comma", E::NAME)));
            }
            list.extend([if list.is_empty() { "" } else { "," }, &text]);
        }
        serializer.serialize_str(&list)
    }

    /// Reads a string of comma-separated ids.
    ///
    /// # Errors
    ///
    /// If an item is not an id of `E`. The message says which, counting from 1.
    pub fn deserialize<'de, E: Entity, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Vec<Id<E>>, D::Error> {
        if storing::is_on() {
            return Vec::deserialize(deserializer);
        }
        let read = |list: &str| -> Result<_, String> {
            let items = list.split(',').zip(1..).filter(|_| !list.is_empty());
            items
                .map(|(text, number)| {
                    Id::parse(text).map_err(|error| format!("item {number}: {error}"))
                })
                .collect()
        };
        read_text(deserializer, read, || E::__CODEC.refusal(Cause::NotText))
    }
}

/// An optional id that may be blank, as an empty field of an HTML form is: `?after=`.
///
/// ```
/// # use encoded_id::{Entity, Id};
/// # #[derive(Entity)]
/// # #[entity(name = "Scheme")]
/// # enum Scheme {}
/// #[derive(serde::Deserialize)]
/// struct Page {
///     #[serde(default, with = "encoded_id::query::blank_as_none")]
///     after: Option<Id<Scheme>>,
/// }
///
/// let page: Page = serde_json::from_str(r#"{"after":""}"#)?;
/// assert_eq!(page.after, None);
/// # Ok::<(), serde_json::Error>(())
/// ```
pub mod blank_as_none {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::entity::Entity;
    use crate::format::Cause;
    use crate::id::Id;
    use crate::integrations::serde::text::read_text;
    use crate::storing;

    struct MaybeBlank<E: Entity>(Option<Id<E>>);

    impl<'de, E: Entity> Deserialize<'de> for MaybeBlank<E> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let read =
                |text: &str| (!text.is_empty()).then(|| Id::parse(text)).transpose().map(Self);
            read_text(deserializer, read, || E::__CODEC.refusal(Cause::NotText))
        }
    }

    /// Writes the id, or `None` as serde does for any `Option`.
    ///
    /// # Errors
    ///
    /// If the key has no id.
    pub fn serialize<E: Entity, S: Serializer>(
        id: &Option<Id<E>>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        id.serialize(serializer)
    }

    /// Reads an id, or `None` from an empty string or null.
    ///
    /// # Errors
    ///
    /// If the text is neither empty nor an id of `E`.
    pub fn deserialize<'de, E: Entity, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<Id<E>>, D::Error> {
        if storing::is_on() {
            return Option::deserialize(deserializer);
        }
        Ok(Option::<MaybeBlank<E>>::deserialize(deserializer)?.and_then(|read| read.0))
    }
}
