//! The error of parsing or encoding an id.

use core::fmt::{self, Debug, Display};

use crate::format::{Cause, Format};
use crate::key::{KeyParts, KeyRange};

/// The error when a text is not an id of the entity, or a key cannot be encoded.
///
/// The message names the entity, the cause and what was expected. It holds neither a key nor the
/// text, so it is safe to log and to send to a client.
///
/// ```
/// # use encoded_id::{Entity, Id};
/// # #[derive(Entity)]
/// # #[entity(name = "Scheme")]
/// # enum Scheme {}
/// let error = Id::<Scheme>::parse("h1am9").unwrap_err();
/// assert!(error.to_string().starts_with("invalid Scheme id: "));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    entity: &'static str,
    expected: Expected,
    cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Expected {
    /// An id of this format. The key type says only whether the entity has wide ids: every integer
    /// type is given as `I32` or `I64`.
    Format(&'static Format, KeyParts),
    /// The text had the right shape, so the message does not describe one.
    Nothing,
    /// A global id, of one namespace or of any variant of an enum.
    #[cfg(feature = "alloc")]
    GlobalId(Option<&'static str>),
    /// A public id of any variant of an enum.
    #[cfg(feature = "alloc")]
    AnyVariant,
}

/// The cause of an [`Error`], to match on.
///
/// [`NoKeyring`](Self::NoKeyring), [`NoSalt`](Self::NoSalt) and [`InvalidKey`](Self::InvalidKey)
/// are the server's fault. Every other kind is the fault of the client that sent the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is empty, or a global id or a template has no key.
    Empty,
    /// The text is over 8 KiB.
    TooLong,
    /// No id has this many characters.
    Length,
    /// The text holds a space or a line break.
    Whitespace,
    /// The text is still percent-encoded: the client encoded it twice, or the server did not decode
    /// it. It counts as the client's fault.
    PercentEncoded,
    /// The text holds `+` or `/` where base64url has `-` and `_`.
    Alphabet,
    /// The text holds a character that no id has, and that the three kinds above do not cover.
    Character,
    /// The `=` padding is neither right nor absent.
    Padding,
    /// The last character has bits set that hold no data.
    SpareBits,
    /// A number, or another value that is not a string, was given for an id.
    RawNumber,
    /// The text is not the one spelling that encoding gives. Examples are `007`, a UUID without
    /// hyphens, a 32-bit key in a 64-bit id, a tuple with a part too few, and a Hashids or Sqids text that was never issued.
    NotCanonical,
    /// The text decodes to bytes that are not UTF-8.
    NotUtf8,
    /// The text decodes to a key that does not fit the key type or `max_key`. It is the client's
    /// fault, and often another entity's id.
    OutOfRange,
    /// A sealed id has no prefix, or a global id has no colon.
    Untyped,
    /// The prefix, namespace, template or `lead` is not this entity's.
    WrongType,
    /// No variant of an `AnyId` enum has the id's namespace or template.
    UnknownNamespace,
    /// A sealed id opens under no secret of the keyring. It counts as the client's fault, though a
    /// server that has dropped the id's secret gives it too.
    Unauthentic,
    /// The id is `sealed`, and no keyring is installed or entered. This is the server's fault.
    NoKeyring,
    /// The key cannot be encoded; [`Id::try_encode`](crate::Id::try_encode) lists the reasons. This
    /// is the server's fault.
    InvalidKey,
    /// The environment variable for a Hashids salt is unset or empty, or does not match the lock.
    /// This is the server's fault.
    NoSalt,
}

impl Error {
    #[cold]
    pub(crate) fn new(entity: &'static str, expected: Expected, cause: Cause) -> Self {
        #[cfg(any(feature = "patch", feature = "odata"))]
        crate::fields::id_reads::note_refused();
        Self { entity, expected, cause }
    }

    /// Returns the cause, to match on.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// use encoded_id::ErrorKind;
    ///
    /// assert_eq!(Id::<Scheme>::parse("").unwrap_err().kind(), ErrorKind::Empty);
    /// assert_eq!(Id::<Scheme>::parse("h1am9").unwrap_err().kind(), ErrorKind::Length);
    /// ```
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match self.cause {
            Cause::Empty | Cause::MissingKey => ErrorKind::Empty,
            Cause::TooLong | Cause::TooLongToSeal => ErrorKind::TooLong,
            Cause::Length(_) => ErrorKind::Length,
            Cause::Whitespace { .. } => ErrorKind::Whitespace,
            Cause::PercentEncoded { .. } => ErrorKind::PercentEncoded,
            Cause::Alphabet { .. } => ErrorKind::Alphabet,
            Cause::Character { .. } => ErrorKind::Character,
            Cause::Padding => ErrorKind::Padding,
            Cause::SpareBits => ErrorKind::SpareBits,
            Cause::RawNumber | Cause::NotText => ErrorKind::RawNumber,
            Cause::NotDecimal
            | Cause::NotUuid
            | Cause::NotObjectId
            | Cause::PartCount
            | Cause::LooksSealed
            | Cause::WideSpelling
            | Cause::NeverIssued
            | Cause::SeveralNumbers => ErrorKind::NotCanonical,
            Cause::NotUtf8 => ErrorKind::NotUtf8,
            Cause::OutOfRange => ErrorKind::OutOfRange,
            Cause::NoNamespace | Cause::NoPrefix => ErrorKind::Untyped,
            Cause::WrongNamespace
            | Cause::WrongPrefix
            | Cause::WrongTemplate
            | Cause::WrongLead
            | Cause::NoVariant => ErrorKind::WrongType,
            Cause::UnknownNamespace | Cause::UnknownTemplate => ErrorKind::UnknownNamespace,
            Cause::Unauthentic => ErrorKind::Unauthentic,
            Cause::NoKeyring => ErrorKind::NoKeyring,
            Cause::NoSalt => ErrorKind::NoSalt,
            Cause::KeyOutOfRange
            | Cause::PartOutOfRange
            | Cause::KeyOfAnotherType
            | Cause::KeyEmpty
            | Cause::KeyTooLong
            | Cause::KeyTooLongToSeal
            | Cause::KeyLooksOpaque
            | Cause::KeyLooksSealed
            | Cause::KeyBlocked
            | Cause::Unsupported => ErrorKind::InvalidKey,
        }
    }

    pub(crate) fn had_right_shape(&self) -> bool {
        self.cause.had_right_shape()
    }

    /// Returns whether the fault is the server's: it has no keyring or salt, or a key has no id.
    ///
    /// Answer with a 500 if so, and with a 400 if not.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// #[derive(Entity)]
    /// #[entity(name = "Scheme", max_key = 1_000)]
    /// enum Scheme {}
    ///
    /// assert!(!Id::<Scheme>::parse("nonsense").unwrap_err().is_server_fault());
    /// assert!(Id::<Scheme>::from_db_id(1_001).try_encode().unwrap_err().is_server_fault());
    /// ```
    #[must_use]
    pub fn is_server_fault(&self) -> bool {
        matches!(self.kind(), ErrorKind::NoKeyring | ErrorKind::NoSalt | ErrorKind::InvalidKey)
    }
}

/// Whether a salt in the environment has this hash. `None` if the environment has no salts.
#[cfg(feature = "catalog")]
fn is_salt_in_environment(hash: u64) -> Option<bool> {
    let salts = encoded_id_lock::declaration::Salt::in_environment();
    salts.map(|salt| salt.hash == hash).reduce(|a, b| a || b)
}

/// Only a catalog looks for salts by their hash.
#[cfg(not(feature = "catalog"))]
fn is_salt_in_environment(_: u64) -> Option<bool> {
    None
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { entity, cause, .. } = self;
        if let (Cause::NoSalt, Expected::Format(Format::Hashids(format), _)) =
            (cause, self.expected)
        {
            write!(f, "no {entity} id: ")?;
            return format.explain_salt(is_salt_in_environment, f);
        }
        if self.is_server_fault() {
            return write!(f, "no {entity} id: {cause}");
        }
        let more = if self.expected == Expected::Nothing { "" } else { "; expected " };
        write!(f, "invalid {entity} id: {cause}{more}")?;
        match self.expected {
            Expected::Format(format, parts) => format.describe(KeyRange { parts, max: None }, f),
            Expected::Nothing => Ok(()),
            #[cfg(feature = "alloc")]
            Expected::GlobalId(Some(namespace)) => {
                write!(f, "a global id of the namespace `{namespace}`")
            }
            #[cfg(feature = "alloc")]
            Expected::GlobalId(None) => f.write_str("the global id of one of its types"),
            #[cfg(feature = "alloc")]
            Expected::AnyVariant => f.write_str("the id of one of its types"),
        }
    }
}

// A derived `Debug` would print the format, and with it the zero-point.
impl Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("message", &format_args!("\"{self}\""))
            .finish()
    }
}

impl core::error::Error for Error {}
