//! Any number of parameters, with problems and redirects.

use std::format;
use std::ops::{Deref, DerefMut};
use std::pin::pin;
use std::string::String;
use std::vec::Vec;

use axum::extract::path::ErrorKind;
use axum::extract::rejection::PathRejection;
use axum::extract::{FromRequestParts, Path, RawPathParams};
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use serde::de::DeserializeOwned;

use super::problem::Problem;
use super::url::{Url, escape};
use crate::integrations::serde::watch::{ParseNote, watch};

/// axum's [`Path`], with what [`Id`](crate::Id) does as an extractor.
///
/// A parameter that cannot be read is answered with a [`Problem`] that names it. Legacy ids are
/// answered with one 308 to the URL that has the current ones.
///
/// ```
/// use encoded_id::{Entity, Id, IdPath};
///
/// #[derive(Entity)]
/// #[entity(name = "Team")]
/// enum Team {}
///
/// async fn page(IdPath((team, page)): IdPath<(Id<Team>, u32)>) -> String {
///     format!("page {page} of {team}")
/// }
///
/// let app: axum::Router = axum::Router::new().route("/teams/{team}/{page}", axum::routing::get(page));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct IdPath<T>(pub T);

impl<T: DeserializeOwned + Send, S: Send + Sync> FromRequestParts<S> for IdPath<T> {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        let raw = RawPathParams::from_request_parts(parts, state).await.ok();
        let mut notes = Vec::new();
        let read = {
            let mut extraction = pin!(Path::<T>::from_request_parts(parts, state));
            let watched = std::future::poll_fn(|context| {
                let (poll, more) = watch(|| extraction.as_mut().poll(context));
                notes.extend(more);
                poll
            });
            watched.await
        };

        let parameters: Vec<_> = raw.iter().flatten().collect();
        let parameter = |note: &ParseNote| {
            parameters.iter().find(|(_, value)| value.as_ptr().addr() == note.address)
        };
        let Path(value) = read.map_err(|rejection| {
            let refused = notes
                .iter()
                .rev()
                .find_map(|note| Some((parameter(note)?.0, note.outcome.clone().err()?)));
            match refused {
                Some((name, error)) => Problem::from(error).for_parameter(name),
                None => problem_without_value(rejection, &parameters),
            }
            .into_response()
        })?;

        let url = Url::of(parts);
        let redirects = notes.iter().filter_map(|note| {
            let ((name, text), id) = (parameter(note)?, note.outcome.as_ref().ok()?);
            Some((url.find(name, text)?, escape(id)))
        });
        url.redirect(redirects.collect()).map_or(Ok(Self(value)), Err)
    }
}

/// For a parameter that is no id. axum's own text would quote the value, which may be a key.
fn problem_without_value(rejection: PathRejection, parameters: &[(&str, &str)]) -> Problem {
    let PathRejection::FailedToDeserializePathParams(failure) = &rejection else {
        return rejection.into();
    };
    let name = |index: usize| parameters.get(index).map_or("", |(name, _)| name);
    let (name, detail): (_, String) = match failure.kind() {
        ErrorKind::ParseErrorAtKey { key, expected_type, .. } => {
            (&**key, format!("expected a `{expected_type}`"))
        }
        ErrorKind::ParseErrorAtIndex { index, expected_type, .. } => {
            (name(*index), format!("expected a `{expected_type}`"))
        }
        ErrorKind::ParseError { expected_type, .. } => {
            (name(0), format!("expected a `{expected_type}`"))
        }
        ErrorKind::DeserializeError { key, message, .. } => (&**key, message.clone()),
        _ => return rejection.into(),
    };
    Problem::new(failure.status(), detail).for_parameter(name)
}

impl<T> Deref for IdPath<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for IdPath<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
