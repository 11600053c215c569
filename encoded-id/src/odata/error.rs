//! Why a filter or a key was refused.

use std::boxed::Box;
use std::fmt::{self, Display};

use crate::fields::assumptions::Broken;

/// The error when a filter, an `$orderby` or a key is refused.
///
/// The message gives the position and the reason, and quotes nothing of the text but a function's
/// name.
///
/// ```
/// use encoded_id::odata::{self, ErrorKind};
/// # #[derive(encoded_id::Entity)]
/// # #[entity(pk = "id", name = "Scheme")]
/// # struct Scheme { id: i32 }
///
/// let error = odata::rewrite_filter::<Scheme>("id eq 'nonsense'").unwrap_err();
/// assert_eq!((error.kind(), error.position()), (ErrorKind::InvalidId, 6));
/// assert!(!error.is_server_fault());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    position: usize,
    /// Boxed, as a result of this type is in every frame of a recursive parser.
    fault: Box<FilterFault>,
}

/// The cause of a filter's [`Error`], to match on.
///
/// [`Internal`](Self::Internal) is the server's fault. Every other kind counts as the client's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is over 64 KiB, has over 64 items to sort by, or nests over 64 levels. Or it nests
    /// deeper, or needs more values, than the database takes.
    Limit,
    /// The text is not OData.
    Syntax,
    /// A value is not an id of the entity.
    InvalidId,
    /// An id, a key's column or an opaque field is used in a way that could reveal a key. It counts
    /// as the client's fault, though the server can allow an opaque field with
    /// `#[entity(visible)]`.
    KeyUse,
    /// No field has the name, or clients may not filter by that field.
    UnknownField,
    /// The two sides of a comparison have different types.
    TypeMismatch,
    /// The text is OData, but outside what is supported.
    Unsupported,
    /// The server's fault: it has no keyring or salt, the first placeholder is out of range, or
    /// this crate cannot inspect types with its version of serde.
    Internal,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum FilterFault {
    TooLong { bytes: usize },
    TooDeep { levels: usize },
    TooDeepForDatabase,
    TooMany { items: usize },
    TooManyValues { most: usize },
    Placeholder,
    Assumption(Broken),
    Expected(&'static str),
    Id(crate::Error),
    IdUse,
    SortedById,
    SortedByJson,
    Tuple,
    NotAnIdLiteral,
    KeyColumn,
    NestedId,
    UnknownStorage,
    Unconverted,
    UnmarkedEntity,
    Unseen,
    JsonText,
    HoldsNoFilter,
    UnknownField,
    NoFilter,
    Undeclared,
    AmbiguousField,
    TypeMismatch(&'static str),
    Unsupported(&'static str),
    Function(Box<str>),
}

impl FilterFault {
    /// A function that has no SQL. Its name is cut short, as a client can make up one of any
    /// length.
    pub(super) fn function(name: &str) -> Self {
        Self::Function(name.chars().take(64).collect())
    }

    pub(super) fn at(self, position: usize) -> Error {
        Error { position, fault: Box::new(self) }
    }
}

impl Error {
    /// Returns the cause, to match on.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match &*self.fault {
            FilterFault::TooLong { .. }
            | FilterFault::TooDeep { .. }
            | FilterFault::TooDeepForDatabase
            | FilterFault::TooMany { .. }
            | FilterFault::TooManyValues { .. } => ErrorKind::Limit,
            FilterFault::Placeholder | FilterFault::Assumption(_) => ErrorKind::Internal,
            FilterFault::Expected(_) => ErrorKind::Syntax,
            FilterFault::Id(error) if error.is_server_fault() => ErrorKind::Internal,
            FilterFault::Id(_) => ErrorKind::InvalidId,
            FilterFault::IdUse
            | FilterFault::SortedById
            | FilterFault::NotAnIdLiteral
            | FilterFault::KeyColumn
            | FilterFault::NestedId
            | FilterFault::UnknownStorage
            | FilterFault::Unconverted
            | FilterFault::UnmarkedEntity
            | FilterFault::Unseen
            | FilterFault::JsonText
            | FilterFault::HoldsNoFilter => ErrorKind::KeyUse,
            FilterFault::UnknownField
            | FilterFault::NoFilter
            | FilterFault::Undeclared
            | FilterFault::AmbiguousField => ErrorKind::UnknownField,
            FilterFault::TypeMismatch(_) => ErrorKind::TypeMismatch,
            FilterFault::SortedByJson
            | FilterFault::Tuple
            | FilterFault::Unsupported(_)
            | FilterFault::Function(_) => ErrorKind::Unsupported,
        }
    }

    /// Returns whether the fault is the server's, and not the client's.
    #[must_use]
    pub fn is_server_fault(&self) -> bool {
        self.kind() == ErrorKind::Internal
    }

    /// Returns where the fault is, in bytes from the start of the text.
    #[must_use]
    pub fn position(&self) -> usize {
        self.position
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at position {}: ", self.position)?;
        match &*self.fault {
            FilterFault::TooLong { bytes } => write!(f, "the text is longer than {bytes} bytes"),
            FilterFault::TooDeep { levels } => {
                write!(f, "the expression nests more than {levels} levels deep")
            }
            FilterFault::TooDeepForDatabase => {
                f.write_str("the expression nests too deep for SQLite")
            }
            FilterFault::TooMany { items } => write!(f, "the list has more than {items} items"),
            FilterFault::TooManyValues { most } => {
                write!(
                    f,
                    "the query would need more than the {most} values that the database binds"
                )
            }
            FilterFault::Placeholder => {
                f.write_str("the server's first placeholder is out of range")
            }
            FilterFault::Assumption(broken) => broken.fmt(f),
            FilterFault::Expected(what) => write!(f, "expected {what}"),
            FilterFault::Id(error) => error.fmt(f),
            FilterFault::IdUse => f.write_str(
                "an id can only be compared with `eq`, `ne` or `in`, to public ids or null",
            ),
            FilterFault::SortedById => f.write_str(
                "rows cannot be sorted by an id, as that would show the order of their keys",
            ),
            FilterFault::SortedByJson => f.write_str(
                "rows cannot be sorted by an object or a list; if its column has an order, the \
                 server can mark its field `#[entity(visible)]`",
            ),
            FilterFault::Tuple => {
                f.write_str("that id stands for several columns; use the fields that are its parts")
            }
            FilterFault::NotAnIdLiteral => {
                f.write_str("an id can only be compared to a public id in quotes, or to null")
            }
            FilterFault::KeyColumn => {
                f.write_str("that names a database key, which a filter cannot use here")
            }
            FilterFault::NestedId => f.write_str(
                "that is or holds an id, which can only be compared with `eq`, `ne` or `in`, to \
                 public ids or null",
            ),
            FilterFault::UnknownStorage => {
                f.write_str("whether the column holds that id or its key is not known")
            }
            FilterFault::Unconverted => f.write_str(
                "the field is stored with keys, and the server cannot see the ids in that part of \
                 it; if it has none, the server can mark its field `#[entity(visible)]`",
            ),
            FilterFault::UnmarkedEntity => f.write_str(
                "the field is stored with keys, so the server must mark the entity inside it \
                 `#[entity(stored)]` too",
            ),
            FilterFault::Unseen => f.write_str(
                "that may hold a key, so it cannot be sorted or used as a number or a UUID; if it \
                 holds none, the server can mark its field `#[entity(visible)]`",
            ),
            FilterFault::JsonText => f.write_str(
                "that is JSON which may hold a key, so it cannot be sorted or used as text; if it \
                 holds none, the server can mark its field `#[entity(visible)]`",
            ),
            FilterFault::HoldsNoFilter => f.write_str(
                "that holds a field that cannot be filtered by, so it cannot be used as a whole",
            ),
            FilterFault::UnknownField => f.write_str("no such field"),
            FilterFault::NoFilter => f.write_str("that field cannot be filtered by"),
            FilterFault::Undeclared => f.write_str(
                "the entity is written as another type; to filter by a field that clients see, \
                 the server must mark it `#[entity(visible)]`",
            ),
            FilterFault::AmbiguousField => {
                f.write_str("several fields match; use the exact letter case")
            }
            FilterFault::TypeMismatch(expected) => write!(f, "wrong type; expected {expected}"),
            FilterFault::Unsupported(what) => write!(f, "{what} is not supported"),
            FilterFault::Function(name) => write!(f, "the function `{name}` is not supported"),
        }
    }
}

impl std::error::Error for Error {}

impl From<Broken> for Error {
    fn from(broken: Broken) -> Self {
        FilterFault::Assumption(broken).at(0)
    }
}
