//! The typed id.

mod id_like;
mod keyed;
#[cfg(feature = "sealed")]
mod keyring;
#[cfg(feature = "sealed")]
mod scope;
mod tracked;

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::fmt::{self, Debug, Display};
use core::marker::PhantomData;
use core::str::FromStr;

pub use self::id_like::IdLike;
pub(crate) use self::keyed::{Keyed, compare_by_key};
#[cfg(feature = "sealed")]
pub use self::keyring::Keyring;
#[cfg(feature = "sealed")]
pub use self::scope::KeyringScope;
pub use self::tracked::Tracked;
use crate::codec::Parsed;
use crate::encoded::Encoded;
use crate::entity::Entity;
use crate::error::Error;
use crate::format::Cause;
use crate::key::Repr;

/// The id of an `E`: its key to a database, and its public id to everything else.
///
/// It is the key and nothing more. It has the key's size and order, and is `Copy` where the key
/// is. `Display`, `Debug`, serde and errors show only the public id.
///
/// ```
/// use encoded_id::{Entity, Id};
///
/// #[derive(Entity)]
/// #[entity(pk = "id", name = "Scheme")]
/// struct Scheme { id: Id<Scheme> }
///
/// let id = Id::<Scheme>::from_db_id(42);
/// assert_eq!(id.to_string(), "h1am9g");
/// assert_eq!(format!("{id:?}"), "Scheme(h1am9g)");
/// assert_eq!(Id::parse("h1am9g"), Ok(id));
/// ```
#[repr(transparent)]
pub struct Id<E: Entity> {
    key: E::Key,
    entity: PhantomData<fn() -> E>,
}

impl<E: Entity> Id<E> {
    /// The id of the row with this primary key.
    #[inline]
    #[must_use]
    pub const fn from_db_id(key: E::Key) -> Self {
        Self { key, entity: PhantomData }
    }

    /// The row's id, for where another trait's `id`, such as diesel's, is in the way of
    /// [`Entity::id`].
    #[inline]
    #[must_use]
    pub fn of(row: &E) -> Self {
        row.id()
    }

    /// The primary key, for the database.
    #[inline]
    #[must_use]
    pub fn db_id(&self) -> E::Key {
        self.key.clone()
    }

    /// The public id.
    ///
    /// # Errors
    ///
    /// If the id is `sealed` and no keyring is installed, or if the key has no id: it lies outside
    /// `0..=max_key`, or is a string that is empty, too long or would read back as another key.
    /// Plain `xor` never fails.
    #[inline]
    pub fn try_encode(&self) -> Result<Encoded, Error> {
        E::__CODEC.encode(self.key.view(), None)
    }

    /// The public id.
    ///
    /// # Panics
    ///
    /// Where [`try_encode`](Self::try_encode) fails.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn encode(&self) -> Encoded {
        unwrap_or_panic(self.try_encode())
    }

    /// Reads a public id, in the current form or an accepted one.
    ///
    /// # Errors
    ///
    /// If `text` is not an id of this entity. Text over 8 KiB is refused before any work.
    #[inline]
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::from_parsed(E::__CODEC.parse(text, None)?)
    }

    /// What [`try_encode`](Self::try_encode) gives for each id, in order. For `sealed` it is several times faster.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// let texts = Id::<Scheme>::encode_all(&[Id::from_db_id(1), Id::from_db_id(42)]);
    /// let texts = texts.into_iter().collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(texts, ["h1am3Q", "h1am9g"]);
    /// assert_eq!(Id::<Scheme>::parse_all(&texts)[1], Ok(Id::from_db_id(42)));
    /// # Ok::<(), encoded_id::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn encode_all(ids: &[Self]) -> Vec<Result<Encoded, Error>> {
        E::__CODEC.encode_all(ids, |id| Some(id.key.view()))
    }

    /// What [`parse`](Self::parse) gives for each text, in order. For `sealed` it is several times faster.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn parse_all(texts: &[impl AsRef<str>]) -> Vec<Result<Self, Error>> {
        E::__CODEC.parse_all(texts, Self::from_parsed)
    }

    /// Reads a public id, and says whether it came in an older form.
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse).
    pub fn parse_tracked(text: &str) -> Result<Tracked<E>, Error> {
        Tracked::new(E::__CODEC.parse(text, None)?)
    }

    /// The id for Relay's `node`: the namespace, a colon and the key, in base64.
    ///
    /// If the format hides the key, as `xor` and `sealed` do, this wraps the public id instead.
    /// With a `template`, it is the public id itself.
    ///
    /// # Errors
    ///
    /// As [`try_encode`](Self::try_encode).
    #[cfg(feature = "alloc")]
    pub fn try_global_id(&self) -> Result<String, Error> {
        E::__CODEC.global_id(self.key.view()).map(String::from)
    }

    /// The id for Relay's `node`.
    ///
    /// # Panics
    ///
    /// Where [`try_global_id`](Self::try_global_id) fails.
    #[cfg(feature = "alloc")]
    #[must_use]
    #[track_caller]
    pub fn global_id(&self) -> String {
        unwrap_or_panic(self.try_global_id())
    }

    /// Reads a global id, of the current form or an accepted one.
    ///
    /// # Errors
    ///
    /// If `text` is not a global id of this entity.
    #[cfg(feature = "alloc")]
    pub fn from_global_id(text: &str) -> Result<Self, Error> {
        Self::from_parsed(E::__CODEC.parse_global_id(text)?)
    }

    #[inline]
    pub(crate) fn from_parsed(parsed: Parsed) -> Result<Self, Error> {
        #[cfg(any(feature = "patch", feature = "odata"))]
        crate::fields::id_reads::note_parsed();
        match E::Key::from_value(parsed.key) {
            Some(key) => Ok(Self::from_db_id(key)),
            None => Err(E::__CODEC.refusal(Cause::OutOfRange)),
        }
    }
}

/// Unwraps with the error's own message.
#[inline]
#[track_caller]
pub fn unwrap_or_panic<T>(text: Result<T, Error>) -> T {
    match text {
        Ok(text) => text,
        Err(error) => panic!("{error}"),
    }
}

impl<E: Entity> FromStr for Id<E> {
    type Err = Error;

    #[inline]
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }
}

/// Writes the public id or, where there is none, the cause between `<` and `>`.
impl<E: Entity> Display for Id<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.try_encode() {
            Ok(text) => f.pad(&text),
            Err(error) => write!(f, "<{error}>"),
        }
    }
}

impl<E: Entity> Debug for Id<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({self})", E::NAME)
    }
}

impl<E: Entity> Clone for Id<E> {
    #[inline]
    fn clone(&self) -> Self {
        Self::from_db_id(self.key.clone())
    }
}

impl<E: Entity> Copy for Id<E> where E::Key: Copy {}

impl<E: Entity> Keyed for Id<E> {
    type Key = E::Key;

    #[inline]
    fn key(&self) -> &E::Key {
        &self.key
    }
}

compare_by_key!(Id);
