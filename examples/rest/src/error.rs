use axum::extract::rejection::{JsonRejection, QueryRejection};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use encoded_id::{Problem, odata, patch};
use sqlx::error::ErrorKind;

/// A `Problem` that a database error can become too.
pub struct Error(Problem);

pub type Result<T> = std::result::Result<T, Error>;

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

from_problem!(
    Problem,
    encoded_id::Error,
    odata::Error,
    patch::Error,
    JsonRejection,
    QueryRejection
);

/// A database's own message may quote a key, so it goes to neither the client nor the log.
impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        Self(match (&error, error.as_database_error().map(|error| error.kind())) {
            (sqlx::Error::RowNotFound, _) => {
                Problem::new(StatusCode::NOT_FOUND, "no row has this id")
            }
            (_, Some(ErrorKind::ForeignKeyViolation)) => Problem::new(
                StatusCode::CONFLICT,
                "a reference would point to a row that does not exist",
            ),
            (_, Some(ErrorKind::UniqueViolation)) => {
                Problem::new(StatusCode::CONFLICT, "this id is taken")
            }
            _ => Problem::new(StatusCode::INTERNAL_SERVER_ERROR, "the database failed"),
        })
    }
}
