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

/// An extractor like axum's [`Path`], for routes with ids among their parameters.
///
/// A parameter that cannot be read is answered with a [`Problem`] that names it. Legacy ids are
/// answered with one 308 to the URL that has the current ones.
///
/// ```
/// use axum::{Router, routing::get};
/// use encoded_id::{Entity, Id, IdPath};
/// # use axum::{ServiceExt, body::Body, extract::Request};
/// # use std::task::{Context, Poll, Waker};
/// # fn request<S: ServiceExt<Request>>(mut app: S, uri: &str) -> S::Response {
/// #     let response = std::pin::pin!(app.call(Request::get(uri).body(Body::empty()).unwrap()));
/// #     match response.poll(&mut Context::from_waker(Waker::noop())) {
/// #         Poll::Ready(Ok(response)) => response,
/// #         _ => unreachable!(),
/// #     }
/// # }
///
/// #[derive(Entity)]
/// #[entity(name = "Scheme", accept(format = "raw"))]
/// enum Scheme {}
///
/// async fn page(IdPath((scheme, page)): IdPath<(Id<Scheme>, u32)>) -> String {
///     format!("page {page} of {scheme}")
/// }
///
/// let app: Router = Router::new().route("/schemes/{scheme}/{page}", get(page));
/// # let status_of = |uri| request(app.clone(), uri).status();
/// assert_eq!(status_of("/schemes/h1am9g/2"), 200);
/// assert_eq!(status_of("/schemes/42/2"), 308);
/// assert_eq!(status_of("/schemes/nonsense/2"), 400);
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

/// The problem for a rejected parameter that is not an id. axum's own text would quote the value,
/// which may be a key.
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
