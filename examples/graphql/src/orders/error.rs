//! What a client learns of a failure.

use axum::extract::rejection::{JsonRejection, QueryRejection};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use encoded_id::{Problem, patch};
use mongodb::bson;
use mongodb::error::{ErrorKind, WriteFailure};

const DUPLICATE_KEY: i32 = 11000;

/// A `Problem` that the driver's errors can become too.
pub struct Error(Problem);

pub type Result<T> = std::result::Result<T, Error>;

pub fn not_found() -> Error {
    Error(Problem::new(StatusCode::NOT_FOUND, "no order has this id"))
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        self.0.into_response()
    }
}

macro_rules! from_problem {
    ($($source:ty),*) => {$(
        impl From<$source> for Error {
            fn from(error: $source) -> Self {
                Self(error.into())
            }
        }
    )*};
}

from_problem!(Problem, patch::Error, JsonRejection, QueryRejection);

/// The server's own message quotes keys, so it goes to neither the client nor the log.
impl From<mongodb::error::Error> for Error {
    fn from(error: mongodb::error::Error) -> Self {
        Self(match *error.kind {
            ErrorKind::Write(WriteFailure::WriteError(error)) if error.code == DUPLICATE_KEY => {
                Problem::new(StatusCode::CONFLICT, "the shop has an order with this reference")
            }
            _ => Problem::new(StatusCode::INTERNAL_SERVER_ERROR, "the database failed"),
        })
    }
}

impl From<bson::error::Error> for Error {
    fn from(error: bson::error::Error) -> Self {
        mongodb::error::Error::from(error).into()
    }
}
