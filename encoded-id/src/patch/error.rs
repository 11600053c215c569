//! Why a patch was refused.

use std::boxed::Box;
use std::fmt::{self, Debug, Display};
use std::string::String;

use json_patch::PatchOperation;

use super::limits::Excess;

/// A patch was refused, and nothing was changed. The message holds no key.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Inner>);

#[derive(Clone, PartialEq, Eq)]
struct Inner {
    operation: Option<(usize, String)>,
    fault: Fault,
}

/// What is wrong with a patch, to branch on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The patch has too many operations, nests too deep, or copies or shifts too much.
    Limit,
    /// The path names no field, or one that serde skips.
    UnknownField,
    /// The path names a key's column, which clients do not see.
    KeyColumn,
    /// The operation would change the primary key or a `read_only` field.
    ReadOnly,
    /// A value is not an id of the referenced entity.
    InvalidId,
    /// The operation would leave a required reference null.
    Required,
    /// The operation reaches into a referenced row.
    OtherRow,
    /// A `copy` or `move` has a reference at one end, and something else at the other.
    Mismatch,
    /// Nothing is at the path.
    InvalidPath,
    /// A `test` found another value.
    TestFailed,
    /// The field's type does not take the value, or would not keep it as it is.
    InvalidValue,
    /// The field's type is such that the operation cannot be shown to be safe.
    Unsupported,
    /// The server's fault: no keyring, or an entity that cannot be read back from its own JSON.
    Internal,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Limit(Excess),
    WholeDocument,
    UnknownField,
    AmbiguousField,
    KeyColumn {
        member: &'static str,
    },
    PrimaryKey,
    ReadOnly,
    Id(crate::Error),
    NoIdMember {
        member: &'static str,
    },
    NotAList,
    Required,
    OtherRow,
    Mismatch,
    MayMismatch,
    NestedId,
    Unseen,
    Undeclared,
    Unordered,
    Lossy,
    NoSuchPath,
    IntoItself,
    TestFailed,
    Value(String),
    NotKept {
        path: String,
        lost: bool,
    },
    NotRemoved,
    Unwritable(String),
    Unreadable(Option<&'static str>),
    /// A fault of the operation's `from`.
    From(Box<Self>),
}

impl From<Excess> for Fault {
    fn from(excess: Excess) -> Self {
        Self::Limit(excess)
    }
}

impl Fault {
    pub(super) fn of_from(self) -> Self {
        Self::From(Box::new(self))
    }

    pub(super) fn in_operation(self, index: usize, operation: &PatchOperation) -> Error {
        let operation = Some((index, operation.path().as_str().into()));
        Error(Box::new(Inner { operation, fault: self }))
    }

    pub(super) fn in_patch(self) -> Error {
        Error(Box::new(Inner { operation: None, fault: self }))
    }

    fn kind(&self) -> ErrorKind {
        match self {
            Self::Limit(_) => ErrorKind::Limit,
            Self::UnknownField | Self::AmbiguousField | Self::Undeclared => ErrorKind::UnknownField,
            Self::KeyColumn { .. } => ErrorKind::KeyColumn,
            Self::PrimaryKey | Self::ReadOnly => ErrorKind::ReadOnly,
            Self::Id(error) if error.is_server_fault() => ErrorKind::Internal,
            Self::Id(_) | Self::NoIdMember { .. } => ErrorKind::InvalidId,
            Self::Required => ErrorKind::Required,
            Self::OtherRow => ErrorKind::OtherRow,
            Self::Mismatch | Self::MayMismatch => ErrorKind::Mismatch,
            Self::WholeDocument | Self::NoSuchPath | Self::IntoItself => ErrorKind::InvalidPath,
            Self::NestedId | Self::Unseen | Self::Unordered | Self::Lossy => ErrorKind::Unsupported,
            Self::TestFailed => ErrorKind::TestFailed,
            Self::NotAList | Self::Value(_) | Self::NotKept { .. } | Self::NotRemoved => {
                ErrorKind::InvalidValue
            }
            Self::Unwritable(_) | Self::Unreadable(_) => ErrorKind::Internal,
            Self::From(fault) => fault.kind(),
        }
    }
}

impl Error {
    /// What is wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.fault.kind()
    }

    /// Whether the server is to blame, and not the client.
    #[must_use]
    pub fn is_server_fault(&self) -> bool {
        self.kind() == ErrorKind::Internal
    }

    /// The index of the operation at fault, from 0, unless the patch as a whole is.
    #[must_use]
    pub fn operation(&self) -> Option<usize> {
        self.0.operation.as_ref().map(|&(index, _)| index)
    }

    /// The `path` of the operation at fault, as the client wrote it.
    #[must_use]
    pub fn path(&self) -> Option<&str> {
        self.0.operation.as_ref().map(|(_, path)| path.as_str())
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((index, path)) = &self.0.operation {
            write!(f, "operation {index} at \"{}\": ", Excerpt(path))?;
        }
        Display::fmt(&self.0.fault, f)
    }
}

// Derived, this would print all of the path and of serde's message.
impl Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("message", &format_args!("{self}"))
            .finish()
    }
}

/// Text that may come from a client, fit for a log: short, and on one line. Both ends stay, as
/// serde's messages close with what was expected.
struct Excerpt<'a>(&'a str);

impl Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const END: usize = 120;
        let text = self.0;
        let parts = match text.len().checked_sub(END).filter(|&tail| tail > END) {
            Some(tail) => [
                &text[..text.floor_char_boundary(END)],
                "…",
                &text[text.ceil_char_boundary(tail)..],
            ],
            None => [text, "", ""],
        };
        parts.into_iter().flat_map(str::chars).try_for_each(|c| {
            if c.is_control() { write!(f, "{}", c.escape_debug()) } else { write!(f, "{c}") }
        })
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limit(excess) => Display::fmt(excess, f),
            Self::WholeDocument => f.write_str("the path is the whole entity; name a field"),
            Self::UnknownField => f.write_str("no such field"),
            Self::AmbiguousField => f.write_str("several fields match; use the exact letter case"),
            Self::KeyColumn { member } => {
                write!(f, "that is a column; use `{member}` and a public id")
            }
            Self::PrimaryKey => f.write_str("the id cannot be changed"),
            Self::ReadOnly => f.write_str("the field is read-only"),
            Self::Id(error) => Display::fmt(error, f),
            Self::NoIdMember { member } => write!(f, "the reference needs exactly one `{member}`"),
            Self::NotAList => f.write_str("expected a list"),
            Self::Required => {
                f.write_str("the reference is required, so it cannot be null or removed")
            }
            Self::OtherRow => f.write_str(
                "that is part of another row; patch the row itself, or point the reference \
                 elsewhere",
            ),
            Self::Mismatch => f.write_str(
                "a reference can be copied or moved only to and from a reference to the same \
                 entity",
            ),
            Self::MayMismatch => f.write_str(
                "one end is parsed from a string, and could be an id; if it is none, the server \
                 can mark its field `#[entity(visible)]`",
            ),
            Self::NestedId => f.write_str("an id inside another value must be given as a public id"),
            Self::Unseen => f.write_str(
                "that may hold a key, so no number or UUID can go there, and nothing be copied; if \
                 it holds none, the server can mark its field `#[entity(visible)]`",
            ),
            Self::Undeclared => f.write_str(
                "the entity is written as another type; to patch a field that clients see, the \
                 server must mark it `#[entity(visible)]`",
            ),
            Self::Unordered => f.write_str(
                "the items of that set have no fixed positions; add to it, or replace all of it",
            ),
            Self::Lossy => f.write_str(
                "the field holds more than its JSON shows, which this would lose; replace all of it",
            ),
            Self::NoSuchPath => f.write_str("nothing is at that path"),
            Self::IntoItself => f.write_str("a value cannot be moved into itself"),
            Self::TestFailed => f.write_str("the test failed"),
            Self::Value(reason) => Excerpt(reason).fmt(f),
            Self::NotKept { path, lost: true } => {
                write!(f, "the field's type has no member at \"{}\"", Excerpt(path))
            }
            Self::NotKept { path, lost: false } => {
                write!(f, "the field's type would keep another value at \"{}\"", Excerpt(path))
            }
            Self::NotRemoved => {
                f.write_str("the field cannot be removed, as it would take its default")
            }
            Self::Unwritable(reason) => {
                write!(f, "the entity cannot be written as a JSON object: {}", Excerpt(reason))
            }
            Self::Unreadable(Some(field)) => {
                write!(f, "the entity's `{field}` cannot be read back; it needs `#[serde(default)]`")
            }
            Self::Unreadable(None) => {
                f.write_str("the entity cannot be read back from its own JSON")
            }
            Self::From(fault) => write!(f, "in `from`, {fault}"),
        }
    }
}

impl std::error::Error for Error {}
