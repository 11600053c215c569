//! `Id<E>` as an extractor of a route's one parameter.

use std::{format, vec};

use axum::extract::rejection::RawPathParamsRejection;
use axum::extract::{FromRequestParts, OptionalFromRequestParts, RawPathParams};
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};

use super::problem::Problem;
use super::url::{Url, escape};
use crate::fields::probe::field_table;
use crate::id::Tracked;
use crate::{Entity, Id, odata};

/// Reads the one parameter of a route: `/Schemes/{id}`, or `/Schemes{id}` for `/Schemes('h1am9g')`.
///
/// A malformed id is answered with a [`Problem`] that names the parameter. A legacy id is answered
/// with a 308 to the same URL with the current id, if [`Tracked::should_redirect`] says so. For a
/// route with several parameters, use `IdPath`.
impl<E: Entity, S: Send + Sync> FromRequestParts<S> for Id<E> {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        let id = <Self as OptionalFromRequestParts<S>>::from_request_parts(parts, state).await?;
        id.ok_or_else(|| wrong_parameter_count().into_response())
    }
}

/// `None` on a route with no parameter. A malformed id is still refused.
impl<E: Entity, S: Send + Sync> OptionalFromRequestParts<S> for Id<E> {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Option<Self>, Response> {
        let parameters = match RawPathParams::from_request_parts(parts, state).await {
            Ok(parameters) => parameters,
            Err(RawPathParamsRejection::MissingPathParams(_)) => return Ok(None),
            Err(error) => {
                return Err(Problem::new(error.status(), error.body_text()).into_response());
            }
        };
        let mut parameters = parameters.iter();
        let Some(parameter) = parameters.next() else { return Ok(None) };
        // With two parameters, either could be taken for the other's id.
        if parameters.next().is_some() {
            return Err(wrong_parameter_count().into_response());
        }
        match extract(&Url::of(parts), parameter).map_err(Problem::into_response)? {
            (_, Some(redirect)) => Err(redirect),
            (id, None) => Ok(Some(id)),
        }
    }
}

fn wrong_parameter_count() -> Problem {
    let detail = "`Id` as an extractor needs a route with exactly one parameter; use `IdPath`";
    Problem::new(StatusCode::INTERNAL_SERVER_ERROR, detail)
}

/// The id, and the redirect to send in place of a response, if any.
fn extract<E: Entity>(
    url: &Url<'_>,
    (name, text): (&str, &str),
) -> Result<(Id<E>, Option<Response>), Problem> {
    // Straight after a word, as in `/Schemes{id}`, the parameter is OData's key predicate.
    let is_word = |before: &str| before.ends_with(char::is_alphanumeric);
    let follows_word = match url.in_route(name) {
        Some((before, _)) => is_word(before),
        None => url.find(name, text).is_some_and(|position| is_word(&position.before)),
    };
    let has_prefix = || url.in_route(name).is_some_and(|(before, _)| !before.is_empty());
    let is_predicate = text.starts_with('(') && (follows_word || has_prefix());
    if follows_word && !is_predicate {
        return Err(Problem::new(StatusCode::NOT_FOUND, "no such route"));
    }
    let tracked = read::<E>(text, is_predicate).map_err(|problem| problem.for_parameter(name))?;
    if !tracked.should_redirect() {
        return Ok((tracked.id(), None));
    }
    let id = tracked.id().try_encode()?;
    let value =
        if is_predicate { format!("('{}')", escape(&id.replace('\'', "''"))) } else { escape(&id) };
    Ok((
        tracked.id(),
        url.find(name, text).and_then(|position| url.redirect(vec![(position, value)])),
    ))
}

fn read<E: Entity>(text: &str, is_predicate: bool) -> Result<Tracked<E>, Problem> {
    if is_predicate {
        Ok(Tracked::new(odata::key::predicate(field_table::<E>(), text)?)?)
    } else {
        Ok(Id::parse_tracked(text)?)
    }
}
