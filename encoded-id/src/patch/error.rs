//! Why a patch was refused.

use std::borrow::Cow;
use std::boxed::Box;
use std::fmt::{self, Debug, Display};
use std::format;
use std::string::{String, ToString};

use json_patch::Patch;

use crate::fields::assumptions::Broken;

pub(super) type Result<T> = std::result::Result<T, PatchFault>;

/// The error when a patch is refused. Nothing was changed, and the message holds no key.
///
/// ```
/// use encoded_id::patch::{self, ErrorKind};
/// # #[derive(encoded_id::Entity)]
/// # #[entity(pk = "id", name = "Scheme")]
/// # struct Scheme { id: i32 }
///
/// let sent = serde_json::from_str(r#"[{ "op": "remove", "path": "/id" }]"#)?;
/// let error = patch::rewrite::<Scheme>(&sent).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::ReadOnly);
/// assert_eq!((error.operation(), error.path()), (Some(0), Some("/id")));
/// assert!(!error.is_server_fault());
/// assert_eq!(error.to_string(), r#"operation 0 at "/id": the id cannot be changed"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    fault: Box<PatchFault>,
    path: Option<String>,
}

/// The cause of a patch's [`Error`], to match on.
///
/// [`Internal`](Self::Internal) is the server's fault. Every other kind counts as the client's.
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
    /// The operation cannot be shown to be safe for the field's type. It counts as the client's
    /// fault, though the server can allow some cases with `#[entity(visible)]`.
    Unsupported,
    /// The server's fault: it has no keyring or salt, a key has no id, or the entity cannot be
    /// written as a JSON object and read back.
    Internal,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct PatchFault {
    pub(super) kind: ErrorKind,
    message: Cow<'static, str>,
    /// The index of the client's operation that caused it.
    pub(super) origin: Option<usize>,
}

macro_rules! faults {
    ($($name:ident: $kind:ident $message:literal)*) => {$(
        pub(super) const $name: Self =
            Self { kind: ErrorKind::$kind, message: Cow::Borrowed($message), origin: None };
    )*};
}

impl PatchFault {
    faults! {
        WHOLE_DOCUMENT: InvalidPath "the path is the whole entity; name a field"
        NO_SUCH_PATH: InvalidPath "nothing is at that path"
        INTO_ITSELF: InvalidPath "a value cannot be moved into itself"
        UNKNOWN_FIELD: UnknownField "no such field"
        AMBIGUOUS_FIELD: UnknownField "several fields match; use the exact letter case"
        UNDECLARED: UnknownField "the entity is written as another type; to patch a field that \
            clients see, the server must mark it `#[entity(visible)]`"
        PRIMARY_KEY: ReadOnly "the id cannot be changed"
        READ_ONLY: ReadOnly "the field is read-only"
        NESTED_READ_ONLY: ReadOnly "a nested entity keeps its id, so its read-only fields cannot change"
        NESTED_UNSHOWN: ReadOnly "a nested entity keeps its id, and may hold more than its JSON shows, \
            so its read-only fields could change; if it does not, the server can derive `PartialEq` \
            on the type that holds it"
        NESTED_UNCHECKED: ReadOnly "that could replace a nested entity that has read-only fields; \
            patch its other fields one by one"
        HIDDEN: UnknownField "the stored value may differ from what clients see, so it cannot be \
            tested, copied or moved; if it does not, the server can mark its field `#[entity(visible)]`"
        REQUIRED: Required "the reference is required, so it cannot be null or removed"
        OTHER_ROW: OtherRow "that is part of another row; patch the row itself, or point the \
            reference elsewhere"
        MISMATCH: Mismatch "a reference can be copied or moved only to and from a reference to \
            the same entity"
        MAY_MISMATCH: Mismatch "one end is parsed from a string, and could be an id; if it is \
            none, the server can mark its field `#[entity(visible)]`"
        NESTED_ID: Unsupported "an id inside another value must be given as a public id, and \
            cannot be patched if it is stored as a key"
        STORED_KEY: Unsupported "that member is stored as a key, so a patch cannot name it"
        UNKNOWN_STORAGE: Unsupported "whether the column holds those ids or their keys is not known"
        UNCONVERTED: Unsupported "the field is stored with keys, and the server cannot see the ids in \
            that part of it; if it has none, the server can mark its field `#[entity(visible)]`"
        TUPLE_ITEM: Unsupported "the items of a tuple have fixed places; use `replace`"
        ENTRY_KEY: Unsupported "that map's entries are named by ids whose keys cannot name an entry"
        TUPLE: Unsupported "that id stands for several columns, so no patch of one column can hold it; \
            the server can patch the row with `apply`, or have a field for each part"
        UNSEEN: Unsupported "that may hold a key, so it takes no number or UUID and cannot be \
            copied; if it holds none, the server can mark its field `#[entity(visible)]`"
        UNORDERED: Unsupported "the items of that set have no fixed positions; add to it, or \
            replace all of it"
        LOSSY: Unsupported "the field holds more than its JSON shows, which this would lose; \
            use JSON Patch to replace all of it"
        TEST_FAILED: TestFailed "the test failed"
        NOT_AN_OBJECT: InvalidValue "a merge patch must be an object"
        NAMED_TWICE: InvalidPath "another member names the same field"
        ENTRY_NAMED_TWICE: InvalidPath "two members are spellings of one id"
        NOT_A_LIST: InvalidValue "expected a list"
        NOT_REMOVED: InvalidValue "the field cannot be removed, as it would take its default"
        UNREADABLE: Internal "the entity cannot be read back from its own JSON"
        TOO_MANY: Limit "the patch has more than 10000 operations"
        TOO_DEEP: Limit "the document would nest more than 127 levels deep"
        COPYING: Limit "the patch copies too much of the document"
        SHIFTING: Limit "the patch inserts or removes too often ahead of a long list's end; \
            replace the list"
        RESPELLING: Limit "too many values read back in another spelling; write them as the \
            server does"
    }

    pub(super) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: Excerpt(&message.to_string()).to_string().into(), origin: None }
    }

    pub(super) fn in_from(self) -> Self {
        Self { message: format!("in `from`, {}", self.message).into(), ..self }
    }

    pub(super) fn at(self, origin: usize) -> Self {
        Self { origin: Some(origin), ..self }
    }

    pub(super) fn in_patch(self, patch: &Patch) -> Error {
        let path = self.origin.map(|origin| patch[origin].path().as_str().into());
        Error { fault: Box::new(self), path }
    }

    /// The error for a merge patch that was restated as `operations`. The client never saw them, so
    /// the error has no index. Their only `test`s are of read-only fields, so a failed one is
    /// reported as that.
    pub(super) fn in_merge(self, operations: &Patch) -> Error {
        let Error { fault, path } = self.in_patch(operations);
        let fault = if fault.kind == ErrorKind::TestFailed { Self::READ_ONLY } else { *fault };
        Error { fault: Box::new(Self { origin: None, ..fault }), path }
    }
}

impl From<crate::Error> for PatchFault {
    fn from(error: crate::Error) -> Self {
        let kind = if error.is_server_fault() { ErrorKind::Internal } else { ErrorKind::InvalidId };
        Self { kind, message: error.to_string().into(), origin: None }
    }
}

impl From<Broken> for PatchFault {
    fn from(broken: Broken) -> Self {
        Self::new(ErrorKind::Internal, broken)
    }
}

impl Error {
    /// Returns the cause, to match on.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.fault.kind
    }

    /// Returns whether the fault is the server's, and not the client's.
    #[must_use]
    pub fn is_server_fault(&self) -> bool {
        self.kind() == ErrorKind::Internal
    }

    /// Returns the index of the operation at fault, from 0.
    ///
    /// It is `None` if the patch as a whole is at fault, and for a merge patch, which has no
    /// operations.
    #[must_use]
    pub fn operation(&self) -> Option<usize> {
        self.fault.origin
    }

    /// Returns the `path` of the operation at fault as the client wrote it, or the path of a merge
    /// patch's member.
    #[must_use]
    pub fn path(&self) -> Option<&str> {
        self.path.as_deref()
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(index) = self.fault.origin {
            write!(f, "operation {index} ")?;
        }
        if let Some(path) = &self.path {
            write!(f, "at \"{}\": ", Excerpt(path))?;
        }
        f.write_str(&self.fault.message)
    }
}

// A derived `Debug` would print the whole path, which a client can make as long as it likes.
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
                (0..=END).rev().find_map(|end| text.get(..end)).unwrap_or_default(),
                "…",
                (tail..text.len()).find_map(|start| text.get(start..)).unwrap_or_default(),
            ],
            None => [text, "", ""],
        };
        parts.into_iter().flat_map(str::chars).try_for_each(|c| {
            if c.is_control() { write!(f, "{}", c.escape_debug()) } else { write!(f, "{c}") }
        })
    }
}

impl std::error::Error for Error {}
