//! A value as a database, a cache or a queue has it.

mod redact;

use core::fmt::Display;
use std::string::String;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use self::redact::without_values;
use crate::storing;

/// Makes serde write and read every id inside a value as its key, at any depth.
///
/// Wrap a value on its way to a database, a cache or a job queue. Without the wrapper, the same
/// value gives clients its public ids. `Stored` needs no keyring.
///
/// ```
/// use encoded_id::{Entity, Id, Stored};
///
/// #[derive(Entity, serde::Serialize, serde::Deserialize)]
/// #[entity(pk = "id", name = "Scheme")]
/// struct Scheme { id: Id<Scheme>, phases: Vec<Id<Scheme>> }
///
/// let row = r#"{"id":42,"phases":[1]}"#;
/// let Stored::<Scheme>(scheme) = serde_json::from_str(row)?;
/// assert_eq!(serde_json::to_string(&Stored(&scheme))?, row);
/// assert_eq!(serde_json::to_string(&scheme)?, r#"{"id":"h1am9g","phases":["h1am3Q"]}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// `Stored<T>` only deserializes, and `Stored<&T>` only serializes. So a row that you have just
/// read cannot go to a client with its keys:
///
/// ```compile_fail,E0277
/// let row: encoded_id::Stored<Vec<i32>> = serde_json::from_str("[]").unwrap();
/// serde_json::to_string(&row);
/// ```
///
/// The manual has [the rules](crate::manual::ids#stored), and
/// [a page for MongoDB](crate::manual::mongodb).
///
/// # Errors
///
/// A format may quote a value that it refuses, and that value may be a key. `Stored` replaces such
/// an error with one that has `...` for the value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stored<T>(pub T);

impl<T: Serialize + ?Sized> Serialize for Stored<&T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        with_keys(|| self.0.serialize(serializer), ser::Error::custom)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Stored<T> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        with_keys(|| T::deserialize(deserializer).map(Self), de::Error::custom)
    }
}

#[inline(always)]
fn with_keys<T, E: Display>(
    work: impl FnOnce() -> Result<T, E>,
    new_error: fn(String) -> E,
) -> Result<T, E> {
    let mut result = storing::with(true, work);
    if let Err(error) = &mut result
        && let Some(message) = without_values(error)
    {
        *error = new_error(message);
    }
    result
}
