//! One entity.

use std::fmt::{self, Debug};
use std::str::FromStr;
use std::string::ToString;
use std::vec::Vec;
use std::{format, vec};

use encoded_id_core::declaration::{Declaration, Line};

use super::error::Error;
use super::intern;
use super::key::Key;
use crate::codec::{Codec, Parsed};
use crate::encoded::Encoded;
use crate::format::{Cause, FormatKind, raw};
use crate::key::{KeyRange, KeyRef, KeyType};
use crate::migration::Legacy;

/// What an [`Id`](crate::Id) does, for an entity that has no type.
///
/// It parses from the options of an attribute that describe one form. Without `key`, keys are
/// strings if the format takes them and there is no `max_key`, UUIDs for `typeid`, and otherwise `i64`.
///
/// ```
/// use encoded_id::catalog::{Entry, Key};
///
/// let scheme: Entry = r#"name = "Scheme", max_key = 1_000"#.parse()?;
/// assert_eq!(scheme.encode(&Key::Integer(42))?, "h1am9g");
/// assert_eq!(scheme.decode("h1am9g")?, (Key::Integer(42), None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Entry(&'static Codec);

impl Entry {
    pub(super) fn new(declaration: &Declaration) -> Result<Self, Error> {
        intern::codec(declaration).map(Self)
    }

    /// The name that ids derive from.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.0.current.name
    }

    pub(super) fn was_named(&self, name: &str) -> bool {
        self.0.accepted.iter().any(|form| form.name == name)
    }

    /// The type of its keys, as in `key = "..."`.
    #[must_use]
    pub fn key_type(&self) -> KeyType {
        self.0.keys.ty
    }

    /// The format that it emits, and then those that it accepts.
    pub fn formats(&self) -> impl Iterator<Item = FormatKind> + use<> {
        self.0.forms().map(|form| form.format.kind())
    }

    /// Reads a key of this entity's type from its text.
    ///
    /// # Errors
    ///
    /// If `text` is not such a key in its one spelling.
    #[inline]
    pub fn parse_key(&self, text: &str) -> Result<Key, Error> {
        raw::read(text, KeyRange { max: None, ..self.0.keys })
            .map(Key::new)
            .map_err(|cause| self.not_a_key(cause))
    }

    #[cold]
    fn not_a_key(&self, cause: Cause) -> Error {
        Error(match cause {
            Cause::OutOfRange => {
                format!("the key does not fit the key type, `{}`", self.key_type().name())
            }
            _ => cause.to_string(),
        })
    }

    /// The public id. Sealed ids use the installed [`Keyring`](crate::Keyring).
    ///
    /// # Errors
    ///
    /// If the key is of another type, or as [`Id::try_encode`](crate::Id::try_encode).
    #[inline]
    pub fn encode(&self, key: &Key) -> Result<Encoded, crate::Error> {
        self.0.encode(self.checked_view(key)?, None)
    }

    /// The key in a public id, and the older form that it came in, if any.
    ///
    /// # Errors
    ///
    /// If `text` is not an id of this entity.
    #[inline]
    pub fn decode(&self, text: &str) -> Result<(Key, Option<Legacy>), crate::Error> {
        self.0.parse(text, None).map(key_and_legacy)
    }

    /// What [`encode`](Self::encode) gives for each key, as [`Id::encode_all`](crate::Id::encode_all).
    #[must_use]
    pub fn encode_all(&self, keys: &[Key]) -> Vec<Result<Encoded, crate::Error>> {
        self.0.encode_all(keys, |key| self.has_key_type(key).then(|| key.view()))
    }

    /// The key in each text, as [`Id::parse_all`](crate::Id::parse_all).
    #[must_use]
    pub fn decode_all(&self, texts: &[impl AsRef<str>]) -> Vec<Result<Key, crate::Error>> {
        self.0.parse_all(texts, |parsed| Ok(Key::new(parsed.key)))
    }

    /// The id for Relay's `node`.
    ///
    /// # Errors
    ///
    /// As [`encode`](Self::encode).
    pub fn encode_global(&self, key: &Key) -> Result<Encoded, crate::Error> {
        self.0.global_id(self.checked_view(key)?)
    }

    /// As [`decode`](Self::decode), for a global id.
    ///
    /// # Errors
    ///
    /// If `text` is not a global id of this entity.
    pub fn decode_global(&self, text: &str) -> Result<(Key, Option<Legacy>), crate::Error> {
        self.0.parse_global_id(text).map(key_and_legacy)
    }

    #[inline]
    fn checked_view<'a>(&self, key: &'a Key) -> Result<KeyRef<'a>, crate::Error> {
        if self.has_key_type(key) {
            Ok(key.view())
        } else {
            Err(self.0.refusal(Cause::KeyOfAnotherType))
        }
    }

    #[inline]
    fn has_key_type(&self, key: &Key) -> bool {
        match key {
            Key::Integer(_) => self.key_type().is_integer(),
            Key::Text(_) => self.key_type() == KeyType::String,
            Key::Uuid(_) => self.key_type() == KeyType::Uuid,
        }
    }
}

#[inline]
fn key_and_legacy(parsed: Parsed) -> (Key, Option<Legacy>) {
    (Key::new(parsed.key), parsed.legacy)
}

impl FromStr for Entry {
    type Err = Error;

    fn from_str(options: &str) -> Result<Self, Error> {
        let line: Line = options.parse().map_err(Error)?;
        Self::new(&Declaration { keys: line.keys(), forms: vec![line.form] })
    }
}

impl Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Entry").field(&self.name()).finish()
    }
}
