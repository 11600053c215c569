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

/// The id of a row of `E`. A database sees it as the key, and everything else as the public id.
///
/// An `Id` stores only the key. It has the key's size and order, and is `Copy` where the key is.
/// `Display`, `Debug`, serde and errors show only the public id.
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
    /// Makes the id of the row with this primary key.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// assert_eq!(Id::<Scheme>::from_db_id(42).to_string(), "h1am9g");
    /// ```
    #[inline]
    #[must_use]
    pub const fn from_db_id(key: E::Key) -> Self {
        Self { key, entity: PhantomData }
    }

    /// Returns a row's id.
    ///
    /// Use it where `row.id()` would be ambiguous between [`Entity::id`] and another trait's
    /// method, such as diesel's.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(pk = "id", name = "Scheme")]
    /// # struct Scheme { id: i32 }
    /// assert_eq!(Id::of(&Scheme { id: 42 }).to_string(), "h1am9g");
    /// ```
    #[inline]
    #[must_use]
    pub fn of(row: &E) -> Self {
        row.id()
    }

    /// Returns the primary key, for the database.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// assert_eq!(Id::<Scheme>::parse("h1am9g")?.db_id(), 42);
    /// # Ok::<(), encoded_id::Error>(())
    /// ```
    #[inline]
    #[must_use]
    pub fn db_id(&self) -> E::Key {
        self.key.clone()
    }

    /// Borrows the primary key, where [`db_id`](Self::db_id) would clone a `String`.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "File", key = "String", format = "base64url")]
    /// # enum File {}
    /// let id = Id::<File>::parse("L0FCQy9URVNU")?;
    /// assert!(id.as_db_id().starts_with("/ABC"));
    /// # Ok::<(), encoded_id::Error>(())
    /// ```
    #[inline]
    #[must_use]
    pub const fn as_db_id(&self) -> &E::Key {
        &self.key
    }

    /// Takes the primary key out of the id, where [`db_id`](Self::db_id) would clone a `String`.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "File", key = "String", format = "base64url")]
    /// # enum File {}
    /// let path: String = Id::<File>::parse("L0FCQy9URVNU")?.into_db_id();
    /// assert_eq!(path, "/ABC/TEST");
    /// # Ok::<(), encoded_id::Error>(())
    /// ```
    #[inline]
    #[must_use]
    pub fn into_db_id(self) -> E::Key {
        self.key
    }

    /// Encodes the key as its public id.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// #[derive(Entity)]
    /// #[entity(name = "Scheme", max_key = 1_000)]
    /// enum Scheme {}
    ///
    /// assert_eq!(Id::<Scheme>::from_db_id(42).try_encode()?, "h1am9g");
    /// assert!(Id::<Scheme>::from_db_id(1_001).try_encode().is_err());
    /// # Ok::<(), encoded_id::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Every failure is the server's fault. Plain `xor`, with no `max_key`, never fails.
    ///
    /// - [`NoKeyring`](crate::ErrorKind::NoKeyring): the format is `sealed`, and no keyring is
    ///   installed or entered.
    /// - [`NoSalt`](crate::ErrorKind::NoSalt): the format is `hashids`, and the variable named in
    ///   `salt_env` is unset, empty or not Unicode.
    /// - [`InvalidKey`](crate::ErrorKind::InvalidKey): the key has no id.
    ///
    /// These keys have no id:
    ///
    /// - An integer outside `0..=max_key`, if the entity has a `max_key`.
    /// - A negative integer, in `hashids` and `sqids`.
    /// - An integer for which every `sqids` spelling has a blocked word.
    /// - An empty string, unless it is a part of a tuple.
    /// - A key whose id would be over 8 KiB, or in `sealed` a string of over 1,019 bytes.
    /// - In an entity that has a `sealed` form, a string that looks like a sealed id, while a
    ///   rollback writes the key in its place.
    /// - A `raw` string that looks like an id of the entity's `global` form, or fits one of its
    ///   templates.
    #[inline]
    pub fn try_encode(&self) -> Result<Encoded, Error> {
        E::__CODEC.encode(self.key.view(), None)
    }

    /// Encodes the key as its public id, and panics if that fails.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// assert_eq!(Id::<Scheme>::from_db_id(42).encode(), "h1am9g");
    /// ```
    ///
    /// # Panics
    ///
    /// If `sealed` has no keyring, `hashids` has no salt, or the key has no id.
    /// [`try_encode`](Self::try_encode) lists the cases, and returns them as errors.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn encode(&self) -> Encoded {
        unwrap_or_panic(self.try_encode())
    }

    /// Reads a public id, in the current form or an accepted one.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// assert_eq!(Id::<Scheme>::parse("h1am9g")?.db_id(), 42);
    /// assert!(Id::<Scheme>::parse("42").is_err());
    /// # Ok::<(), encoded_id::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `text` is not an id of this entity, or if the server lacks the keyring or salt to read
    /// it. Text over 8 KiB is refused before any work.
    #[inline]
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::from_parsed(E::__CODEC.parse(text, None)?)
    }

    /// Encodes many ids, giving for each what [`try_encode`](Self::try_encode) would, in order.
    ///
    /// For `sealed` this is several times faster than a loop.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// let texts = Id::<Scheme>::encode_all(&[Id::from_db_id(1), Id::from_db_id(42)]);
    /// let texts = texts.into_iter().collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(texts, ["h1am3Q", "h1am9g"]);
    /// # Ok::<(), encoded_id::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn encode_all(ids: &[Self]) -> Vec<Result<Encoded, Error>> {
        E::__CODEC.encode_all(ids, |id| Some(id.key.view()))
    }

    /// Reads many ids, giving for each what [`parse`](Self::parse) would, in order.
    ///
    /// For `sealed` this is several times faster than a loop.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// let ids = Id::<Scheme>::parse_all(&["h1am9g", "nonsense"]);
    /// assert_eq!(ids[0], Ok(Id::from_db_id(42)));
    /// assert!(ids[1].is_err());
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn parse_all(texts: &[impl AsRef<str>]) -> Vec<Result<Self, Error>> {
        E::__CODEC.parse_all(
            texts,
            #[inline(always)]
            |parsed| Self::from_parsed(parsed),
        )
    }

    /// Reads a public id, and says whether it came in an older form.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// #[derive(Entity)]
    /// #[entity(name = "Scheme", accept(format = "raw"))]
    /// enum Scheme {}
    ///
    /// assert!(Id::<Scheme>::parse_tracked("42")?.legacy().is_some());
    /// assert!(Id::<Scheme>::parse_tracked("h1am9g")?.legacy().is_none());
    /// # Ok::<(), encoded_id::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse).
    pub fn parse_tracked(text: &str) -> Result<Tracked<E>, Error> {
        Tracked::new(E::__CODEC.parse(text, None)?)
    }

    /// Encodes the key as a global id, for Relay's `node`.
    ///
    /// A global id is `namespace:key` in base64. If the format hides the key, as `xor`, `sealed`,
    /// `hashids` and `sqids` do, the public id stands in for the key. With a `template`, the global
    /// id is the public id itself.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// // The base64 of `Scheme:h1am9g`.
    /// assert_eq!(Id::<Scheme>::from_db_id(42).try_global_id()?, "U2NoZW1lOmgxYW05Zw==");
    /// # Ok::<(), encoded_id::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `sealed` has no keyring, `hashids` has no salt, or the key has no id, as
    /// [`try_encode`](Self::try_encode) lists. String keys differ in two ways: the limit of 8 KiB
    /// is on the global id, and a `raw` string is not refused for looking like another form's id.
    #[cfg(feature = "alloc")]
    pub fn try_global_id(&self) -> Result<String, Error> {
        E::__CODEC.global_id(self.key.view()).map(String::from)
    }

    /// Encodes the key as a global id, and panics if that fails.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// #[derive(Entity)]
    /// #[entity(name = "Scheme", format = "raw")]
    /// enum Scheme {}
    ///
    /// // The base64 of `Scheme:42`.
    /// assert_eq!(Id::<Scheme>::from_db_id(42).global_id(), "U2NoZW1lOjQy");
    /// ```
    ///
    /// # Panics
    ///
    /// If `sealed` has no keyring, `hashids` has no salt, or the key has no id.
    /// [`try_global_id`](Self::try_global_id) returns these as errors.
    #[cfg(feature = "alloc")]
    #[must_use]
    #[track_caller]
    pub fn global_id(&self) -> String {
        unwrap_or_panic(self.try_global_id())
    }

    /// Reads a global id, of the current form or an accepted one.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// assert_eq!(Id::<Scheme>::from_global_id("U2NoZW1lOmgxYW05Zw==")?.db_id(), 42);
    /// # Ok::<(), encoded_id::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `text` is not a global id of this entity, or if the server lacks the keyring or salt to
    /// read it.
    #[cfg(feature = "alloc")]
    pub fn from_global_id(text: &str) -> Result<Self, Error> {
        Self::from_parsed(E::__CODEC.parse_global_id(text)?)
    }

    #[inline(always)]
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

/// Writes the public id. If encoding fails, it writes the error between `<` and `>`.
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
