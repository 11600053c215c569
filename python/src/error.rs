//! Errors, and the exceptions that they become.

use std::fmt::Display;

use arrow_schema::ArrowError;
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
}

impl From<encoded_id::Error> for PythonError {
    fn from(error: encoded_id::Error) -> Self {
        match error.kind() {
            ErrorKind::NoKeyring if let Err(cause) = Keyring::from_env() => {
                Self::Setup(cause.to_string())
            }
            ErrorKind::NoKeyring | ErrorKind::NoSalt => Self::Setup(error.to_string()),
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
