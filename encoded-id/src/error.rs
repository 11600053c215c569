//! The error of parsing or encoding an id.

use core::fmt::{self, Debug, Display};

use crate::format::{Cause, Format};
use crate::key::{KeyRange, KeyType};

/// A text is not an id of the entity, or a key has no id.
///
/// The message names the entity, the cause and what was expected. It holds neither a key nor the
/// text, so it is safe to log and to send to a client.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    entity: &'static str,
    expected: Expected,
    cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Expected {
    /// An id of this format, for the narrowest type that has ids like the entity's.
    Format(&'static Format, KeyType),
    /// The text had the right shape, so there is nothing more to say of that.
    Nothing,
    /// A global id, of one namespace or of any variant of an enum.
    #[cfg(feature = "alloc")]
    GlobalId(Option<&'static str>),
    /// A public id of any variant of an enum.
    #[cfg(feature = "alloc")]
    AnyVariant,
}

/// What went wrong, to branch on.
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
    /// The text is still percent-encoded.
    PercentEncoded,
    /// The text holds `+` or `/` where base64url has `-` and `_`.
    Alphabet,
    /// The text holds some other character that no id does.
    Character,
    /// The `=` padding is neither right nor absent.
    Padding,
    /// The last character has bits set that hold no data.
    SpareBits,
    /// A number, or another value that is not a string, was given for an id.
    RawNumber,
    /// The key is not in its one spelling: `007`, a UUID without hyphens, a narrow key written wide,
    /// a Hashids or Sqids text that encoding does not give.
    NotCanonical,
    /// The text decodes to bytes that are not UTF-8.
    NotUtf8,
    /// The key does not fit the key type or `max_key`.
    OutOfRange,
    /// A sealed id has no prefix, or a global id has no colon.
    Untyped,
    /// The prefix, namespace, template or `lead` is not this entity's.
    WrongType,
    /// The namespace or template is that of no variant of an `AnyId` enum.
    UnknownNamespace,
    /// A sealed id failed its check.
    Unauthentic,
    /// No keyring is installed. This is the server's fault.
    NoKeyring,
    /// The key has no id: it is past `max_key`, empty or too long. This is the server's fault.
    InvalidKey,
    /// The variable that has a Hashids salt is unset or empty, or does not match the lock. This is the server's fault.
    NoSalt,
}

impl Error {
    #[cold]
    pub(crate) fn new(entity: &'static str, expected: Expected, cause: Cause) -> Self {
        #[cfg(any(feature = "patch", feature = "odata"))]
        crate::fields::id_reads::note_refused();
        Self { entity, expected, cause }
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match self.cause {
            Cause::Empty | Cause::MissingKey => ErrorKind::Empty,
            Cause::TooLong => ErrorKind::TooLong,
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
            | Cause::KeyOfAnotherType
            | Cause::KeyEmpty
            | Cause::KeyTooLong
            | Cause::KeyLooksOpaque
            | Cause::KeyBlocked
            | Cause::Unsupported => ErrorKind::InvalidKey,
        }
    }

    pub(crate) fn is_past_shape(&self) -> bool {
        self.cause.is_past_shape()
    }

    /// Whether the server is to blame, and not the text: it has no keyring or salt, or a key has no id.
    #[must_use]
    pub fn is_server_fault(&self) -> bool {
        matches!(self.kind(), ErrorKind::NoKeyring | ErrorKind::NoSalt | ErrorKind::InvalidKey)
    }
}

#[cfg(feature = "catalog")]
fn is_salt_in_environment(hash: u64) -> Option<bool> {
    let salts = encoded_id_core::declaration::Salt::in_environment();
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
            Expected::Format(format, ty) => format.describe(KeyRange { ty, max: None }, f),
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

// Derived, this would print the format, and with it the zero-point.
impl Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("message", &format_args!("\"{self}\""))
            .finish()
    }
}

impl core::error::Error for Error {}
