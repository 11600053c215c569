//! Errors as responses.

use std::fmt::{self, Display};
use std::string::{String, ToString};

use axum::extract::path::ErrorKind as PathErrorKind;
use axum::extract::rejection::{FormRejection, JsonRejection, PathRejection, QueryRejection};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};

use crate::{Error, odata};

/// An `application/problem+json` response (RFC 9457), for axum.
///
/// This crate's errors convert into it, with 400 for a client's fault and 500 for the server's. So
/// do the rejections of `Path`, `Query`, `Form` and `Json`, which axum would send as plain text.
///
/// ```
/// use axum::Json;
/// use axum::extract::rejection::JsonRejection;
/// use encoded_id::{Entity, Id, Problem};
/// # #[derive(Entity)]
/// # #[entity(pk = "id", name = "Scheme")]
/// # struct Scheme { id: i32 }
///
/// async fn count(
///     body: Result<Json<Vec<Id<Scheme>>>, JsonRejection>,
/// ) -> Result<Json<usize>, Problem> {
///     let Json(ids) = body?;
///     Ok(Json(ids.len()))
/// }
/// # let _: axum::Router = axum::Router::new().route("/", axum::routing::post(count));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    status: StatusCode,
    detail: String,
}

impl Problem {
    /// Makes a problem for an error of your own. The client sees `detail`.
    ///
    /// ```
    /// use axum::{http::StatusCode, response::IntoResponse};
    /// use encoded_id::Problem;
    ///
    /// let response = Problem::new(StatusCode::NOT_FOUND, "no such scheme").into_response();
    /// assert_eq!(response.status(), 404);
    /// assert_eq!(response.headers()["content-type"], "application/problem+json");
    /// ```
    pub fn new(status: StatusCode, detail: impl Into<String>) -> Self {
        Self { status, detail: detail.into() }
    }

    /// Returns the response's status.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Scheme")]
    /// # enum Scheme {}
    /// use encoded_id::Problem;
    ///
    /// let error = Id::<Scheme>::parse("nonsense").unwrap_err();
    /// assert_eq!(Problem::from(error).status(), 400);
    /// ```
    #[must_use]
    pub fn status(&self) -> StatusCode {
        self.status
    }

    pub(super) fn for_parameter(self, parameter: &str) -> Self {
        Self { detail: std::format!("the parameter `{parameter}`: {}", self.detail), ..self }
    }

    fn from_fault(is_server_fault: bool, error: impl Display) -> Self {
        let status = if is_server_fault {
            StatusCode::INTERNAL_SERVER_ERROR
        } else {
            StatusCode::BAD_REQUEST
        };
        Self::new(status, error.to_string())
    }

    fn rejected(status: StatusCode, detail: String) -> Self {
        match status {
            StatusCode::BAD_REQUEST | StatusCode::UNPROCESSABLE_ENTITY => {
                Self::from_fault(lacks_keyring_or_salt(&detail), detail)
            }
            _ => Self::new(status, detail),
        }
    }
}

/// Whether a rejection is due to the server's missing keyring or salt. Serde keeps only an error's
/// text, so this has to search the text.
fn lacks_keyring_or_salt(detail: &str) -> bool {
    let lacks: &[(bool, &dyn std::fmt::Display)] = &[
        #[cfg(feature = "sealed")]
        (crate::format::Ring::current(None, &mut None).is_none(), &crate::format::Cause::NoKeyring),
        // Each message of `explain_salt` starts with "its salt".
        #[cfg(feature = "hashids")]
        (crate::format::hashids::has_lacked_salt(), &"id: its salt "),
    ];
    lacks.iter().any(|(is_lacking, words)| *is_lacking && detail.contains(&words.to_string()))
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let body = serde_json::json!({
            "title": self.status.canonical_reason().unwrap_or("Error"),
            "status": self.status.as_u16(),
            "detail": self.detail,
        });
        (self.status, [(CONTENT_TYPE, "application/problem+json")], body.to_string())
            .into_response()
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.detail)
    }
}

impl std::error::Error for Problem {}

macro_rules! as_problem {
    ($ty:ty) => {
        impl From<$ty> for Problem {
            fn from(error: $ty) -> Self {
                Self::from_fault(error.is_server_fault(), error)
            }
        }

        impl IntoResponse for $ty {
            fn into_response(self) -> Response {
                Problem::from(self).into_response()
            }
        }
    };
}

as_problem!(Error);
as_problem!(odata::Error);
#[cfg(feature = "patch")]
as_problem!(crate::patch::Error);

macro_rules! from_rejection {
    ($($ty:ty),*) => {$(
        impl From<$ty> for Problem {
            fn from(rejection: $ty) -> Self {
                Self::rejected(rejection.status(), rejection.body_text())
            }
        }
    )*};
}

from_rejection!(FormRejection, JsonRejection, QueryRejection);

impl From<PathRejection> for Problem {
    fn from(rejection: PathRejection) -> Self {
        let detail = match &rejection {
            PathRejection::FailedToDeserializePathParams(failure) => match failure.kind() {
                // axum's own text would quote the value, which may be a key.
                PathErrorKind::DeserializeError { message, .. } => message.clone(),
                _ => rejection.body_text(),
            },
            _ => rejection.body_text(),
        };
        Self::rejected(rejection.status(), detail)
    }
}
