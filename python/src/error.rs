//! Errors, and the exceptions that they become.

use std::fmt::Display;

use arrow_schema::ArrowError;
use encoded_id::catalog::Entry;
use encoded_id::{ErrorKind, Keyring};
use pyo3::PyErr;
use pyo3::exceptions::{PyRuntimeError, PyTypeError, PyValueError};

pub enum PythonError {
    /// One bad key or id.
    Value(String),
    Type(String),
    /// A missing secret or salt, which is no reason to make a value null.
    Setup(String),
}

impl PythonError {
    pub fn value(cause: impl Display) -> Self {
        Self::Value(cause.to_string())
    }

    /// Says which value of an array it is about. A missing secret is about none of them.
    pub fn at(self, position: usize) -> Self {
        match self {
            Self::Value(cause) => Self::Value(format!("position {position}: {cause}")),
            Self::Type(cause) => Self::Type(format!("position {position}: {cause}")),
            Self::Setup(_) => self,
        }
    }

    pub fn not_keys(entry: Entry, found: impl Display) -> Self {
        let (name, ty) = (entry.name(), entry.__parts());
        Self::Type(format!("the keys of {name} are `{ty}`, not {found}"))
    }

    /// pandas turns a column of integers into floats as soon as one of them is missing.
    pub fn float_keys(entry: Entry, found: impl Display) -> Self {
        let hint = "; in pandas, convert the column with `astype(\"Int64\")`, but a float past \
                    2^53 has lost digits already, so read such keys as integers from the start";
        let hint = if entry.__parts().is_integer() { hint } else { "" };
        Self::not_keys(entry, format_args!("{found}{hint}"))
    }

    pub fn not_ids(found: impl Display) -> Self {
        Self::Type(format!("ids are strings, not {found}"))
    }
}

impl From<encoded_id::Error> for PythonError {
    fn from(error: encoded_id::Error) -> Self {
        match error.kind() {
            ErrorKind::NoKeyring => match Keyring::from_env() {
                Err(cause) => Self::Setup(cause.to_string()),
                Ok(_) => Self::Setup(error.to_string()),
            },
            ErrorKind::NoSalt => Self::Setup(error.to_string()),
            _ => Self::value(error),
        }
    }
}

impl From<ArrowError> for PythonError {
    fn from(error: ArrowError) -> Self {
        Self::value(error)
    }
}

impl From<PythonError> for PyErr {
    fn from(error: PythonError) -> Self {
        match error {
            PythonError::Value(message) => PyValueError::new_err(message),
            PythonError::Type(message) => PyTypeError::new_err(message),
            PythonError::Setup(message) => PyRuntimeError::new_err(message),
        }
    }
}
