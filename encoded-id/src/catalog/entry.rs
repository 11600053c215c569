//! One entity.

use std::fmt::{self, Debug};
use std::str::FromStr;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use encoded_id_lock::declaration::{Declaration, Line};

use super::error::Error;
use super::key::Key;
use super::key_type::KeyType;
use super::salts::Salts;
use super::{intern, json};
use crate::codec::{Codec, Form, Parsed};
use crate::encoded::Encoded;
use crate::format::{Cause, Format, FormatKind, raw};
use crate::key::{KeyParts, KeyRange, KeyRef};
use crate::migration::Legacy;

/// An entity that is known only at run time. It encodes and reads ids as [`Id`](crate::Id) does.
///
/// Get one from a [`Catalog`](super::Catalog), or parse it from the `#[entity(...)]` options of one
/// form. Without `key`, keys are strings for `raw`, `global` and `base64url` unless there is a
/// `max_key`, UUIDs for `typeid`, and otherwise `i64`.
///
/// ```
/// use encoded_id::catalog::{Entry, Key, KeyType};
///
/// let scheme: Entry = r#"name = "Scheme", max_key = 1_000"#.parse()?;
/// assert_eq!((scheme.name(), scheme.key_type()), ("Scheme", KeyType::I64));
/// assert_eq!(scheme.encode(&Key::Integer(42))?, "h1am9g");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Entry(&'static Codec);

impl Entry {
    pub(super) fn new(declaration: &Declaration, salts: Option<&Salts>) -> Result<Self, Error> {
        intern::codec(declaration, salts).map(Self)
    }

    /// Returns the entity's name, from which ids are derived.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.0.current.name
    }

    pub(super) fn was_named(&self, name: &str) -> bool {
        self.0.accepted.iter().any(|form| form.name == name)
    }

    /// Returns the type of the entity's keys, as in `key = "..."`.
    #[must_use]
    pub fn key_type(&self) -> KeyType {
        KeyType::new(self.0.keys.parts)
    }

    /// Returns the types of a tuple's parts. A key that is no tuple is its own only part.
    ///
    /// ```
    /// # use encoded_id::catalog::{Entry, KeyType};
    /// let line: Entry = r#"name = "Line", format = "raw", key = "(i64, String)""#.parse()?;
    /// assert_eq!(line.key_type(), KeyType::Tuple);
    /// assert_eq!(line.part_types(), [KeyType::I64, KeyType::String]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn part_types(&self) -> Vec<KeyType> {
        self.0.keys.parts.types().iter().map(|&ty| KeyType::new(KeyParts::one(ty))).collect()
    }

    /// For the command and the Python package.
    #[doc(hidden)]
    #[must_use]
    pub fn __parts(&self) -> KeyParts {
        self.0.keys.parts
    }

    /// Each form with its keys, the current one first. For the command.
    #[doc(hidden)]
    pub fn __forms(&self) -> impl Iterator<Item = (&'static Form, KeyRange)> + use<> {
        let codec = self.0;
        codec.forms().map(|form| (form, form.keys(codec.keys)))
    }

    /// A regular expression that matches the ids of every form. For the command.
    #[doc(hidden)]
    #[must_use]
    pub fn __pattern(&self) -> String {
        self.0.pattern()
    }

    /// Whether `text` has the prefix, length and characters of the current form's sealed ids. For the
    /// command, which may have no keyring.
    #[doc(hidden)]
    #[must_use]
    pub fn __is_sealed_shaped(&self, text: &str) -> bool {
        matches!(self.0.current.format, Format::Sealed(sealed) if sealed.claims(text, self.0.keys))
    }

    /// Returns the format that the entity emits, and then those that it accepts.
    ///
    /// ```
    /// # use encoded_id::{catalog::Entry, migration::FormatKind};
    /// let scheme: Entry = r#"name = "Scheme", format = "base64url""#.parse()?;
    /// assert!(scheme.formats().eq([FormatKind::Base64Url]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn formats(&self) -> impl Iterator<Item = FormatKind> + use<> {
        self.0.forms().map(|form| form.format.kind())
    }

    /// Reads a database key, not an id, from text. A tuple is a JSON array, such as `["acme",5]`.
    ///
    /// ```
    /// # use encoded_id::catalog::{Entry, Key};
    /// let scheme: Entry = r#"name = "Scheme""#.parse()?;
    /// assert_eq!(scheme.parse_key("42")?, Key::Integer(42));
    /// assert!(scheme.parse_key("042").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `text` is not a key of the entity's type, or is not the key's one spelling.
    #[inline]
    pub fn parse_key(&self, text: &str) -> Result<Key, Error> {
        if self.0.keys.parts.is_tuple() {
            return json::read(text, self.0.keys.parts).map_err(Error);
        }
        raw::text::read(text, KeyRange { max: None, ..self.0.keys })
            .map(Key::new)
            .map_err(|cause| self.not_a_key(cause))
    }

    #[cold]
    fn not_a_key(&self, cause: Cause) -> Error {
        Error(match cause {
            Cause::OutOfRange => {
                format!("the key does not fit the key type, `{}`", self.0.keys.parts)
            }
            _ => cause.to_string(),
        })
    }

    /// Encodes a key as its public id. Sealed ids use the entered or installed
    /// [`Keyring`](crate::Keyring).
    ///
    /// ```
    /// # use encoded_id::catalog::{Entry, Key};
    /// let scheme: Entry = r#"name = "Scheme""#.parse()?;
    /// assert_eq!(scheme.encode(&Key::Integer(42))?, "h1am9g");
    /// assert!(scheme.encode(&Key::Text("42".into())).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the key is of another type, or as [`Id::try_encode`](crate::Id::try_encode).
    #[inline]
    pub fn encode(&self, key: &Key) -> Result<Encoded, crate::Error> {
        self.0.encode(self.checked_view(key)?, None)
    }

    /// Reads a public id. It returns the key, and the older form that the id came in, if any.
    ///
    /// ```
    /// # use encoded_id::catalog::{Entry, Key};
    /// let scheme: Entry = r#"name = "Scheme""#.parse()?;
    /// assert_eq!(scheme.decode("h1am9g")?, (Key::Integer(42), None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `text` is not an id of this entity.
    #[inline]
    pub fn decode(&self, text: &str) -> Result<(Key, Option<Legacy>), crate::Error> {
        self.0.parse(text, None).map(key_and_legacy)
    }

    /// Encodes many keys, as [`Id::encode_all`](crate::Id::encode_all) does.
    ///
    /// ```
    /// # use encoded_id::catalog::{Entry, Key};
    /// let scheme: Entry = r#"name = "Scheme""#.parse()?;
    /// let ids = scheme.encode_all(&[Key::Integer(1), Key::Integer(42)]);
    /// assert_eq!(ids.into_iter().collect::<Result<Vec<_>, _>>()?, ["h1am3Q", "h1am9g"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn encode_all(&self, keys: &[Key]) -> Vec<Result<Encoded, crate::Error>> {
        self.0.encode_all(keys, |key| self.has_key_type(key).then(|| key.view()))
    }

    /// Reads the keys of many ids, as [`Id::parse_all`](crate::Id::parse_all) does.
    ///
    /// ```
    /// # use encoded_id::catalog::{Entry, Key};
    /// let scheme: Entry = r#"name = "Scheme""#.parse()?;
    /// let keys = scheme.decode_all(&["h1am9g", "nonsense"]);
    /// assert_eq!(keys[0], Ok(Key::Integer(42)));
    /// assert!(keys[1].is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn decode_all(&self, texts: &[impl AsRef<str>]) -> Vec<Result<Key, crate::Error>> {
        self.0.parse_all(texts, |parsed| Ok(Key::new(parsed.key)))
    }

    /// Encodes a key as a global id, for Relay's `node`.
    ///
    /// ```
    /// # use encoded_id::catalog::{Entry, Key};
    /// let scheme: Entry = r#"name = "Scheme""#.parse()?;
    /// assert_eq!(scheme.encode_global(&Key::Integer(42))?, "U2NoZW1lOmgxYW05Zw==");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the key is of another type, or as [`Id::try_global_id`](crate::Id::try_global_id).
    pub fn encode_global(&self, key: &Key) -> Result<Encoded, crate::Error> {
        self.0.global_id(self.checked_view(key)?)
    }

    /// Reads a global id. It returns the key, and the older form that the id came in, if any.
    ///
    /// ```
    /// # use encoded_id::catalog::{Entry, Key};
    /// let scheme: Entry = r#"name = "Scheme""#.parse()?;
    /// assert_eq!(scheme.decode_global("U2NoZW1lOmgxYW05Zw==")?, (Key::Integer(42), None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
        key.view().is_of(self.0.keys.parts)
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
        Self::new(&Declaration { keys: line.keys(), forms: vec![line.form] }, None)
    }
}

impl Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Entry").field(&self.name()).finish()
    }
}
