//! `Id<E>` as an extractor of a route's one parameter.

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use axum::extract::{FromRequestParts, MatchedPath, OriginalUri, RawPathParams};
use axum::http::StatusCode;
use axum::http::header::CACHE_CONTROL;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Redirect, Response};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::Problem;
use crate::id::Tracked;
use crate::probe::classify::table;
use crate::{Entity, Id, odata};

/// All but what RFC 3986 calls unreserved.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Reads the one parameter of a route: `/Schemes/{id}`, or `/Schemes{id}` for `/Schemes('h1am9g')`.
///
/// A malformed id is answered with a [`Problem`], and a legacy id with a 308 to the same URL with
/// the current one. For a route with several parameters, use `Path`.
impl<E: Entity, S: Send + Sync> FromRequestParts<S> for Id<E> {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        let parameters = RawPathParams::from_request_parts(parts, state).await;
        let parameters = parameters
            .map_err(|error| Problem::new(error.status(), error.body_text()).into_response())?;
        match extract::<E>(parts, &parameters).map_err(Problem::into_response)? {
            // Not stored, as a rotation or a rollback can reverse which id is the current one.
            (_, Some(location)) => {
                Err(([(CACHE_CONTROL, "no-store")], Redirect::permanent(&location)).into_response())
            }
            (id, None) => Ok(id),
        }
    }
}

/// The id, and where to redirect to if it came in a legacy form.
fn extract<E: Entity>(
    parts: &Parts,
    parameters: &RawPathParams,
) -> Result<(Id<E>, Option<String>), Problem> {
    let mut values = parameters.iter().map(|(_, value)| value);
    let route =
        parts.extensions.get::<MatchedPath>().and_then(|route| Parameter::find(route.as_str()));
    // With two parameters, either could be taken for the other's id.
    let (Some(text), None, Some(parameter)) = (values.next(), values.next(), route) else {
        let detail = "`Id` as an extractor needs a route with exactly one parameter; use `Path`";
        return Err(Problem::new(StatusCode::INTERNAL_SERVER_ERROR, detail));
    };

    let tracked = match parameter.collection {
        "" => Id::parse_tracked(text)?,
        _ if text.starts_with('(') => Tracked::new(odata::key::predicate(table::<E>(), text)?)?,
        _ => return Err(Problem::new(StatusCode::NOT_FOUND, "no such route")),
    };
    let location = match tracked.should_redirect() {
        true => parameter.location(parts, &tracked.id().try_encode()?),
        false => None,
    };
    Ok((tracked.id(), location))
}

/// Where a route has its parameter.
struct Parameter<'a> {
    /// What comes before it in its segment.
    collection: &'a str,
    /// Counted from the end, as an outer router may have taken segments off the start.
    segments_after: usize,
}

impl<'a> Parameter<'a> {
    fn find(route: &'a str) -> Option<Self> {
        route.rsplit('/').enumerate().find_map(|(segments_after, segment)| {
            let (collection, name) = segment.split_once('{')?;
            (!name.starts_with('*')).then_some(Self { collection, segments_after })
        })
    }

    /// The request's URL with `id` in the parameter's place.
    fn location(&self, parts: &Parts, id: &str) -> Option<String> {
        let uri = parts.extensions.get::<OriginalUri>().map_or(&parts.uri, |original| &original.0);
        let segment = match self.collection {
            // A client would resolve these away, escaped or not.
            "" if id == "." || id == ".." => return None,
            "" => utf8_percent_encode(id, ESCAPED).to_string(),
            collection => {
                format!("{collection}('{}')", utf8_percent_encode(&id.replace('\'', "''"), ESCAPED))
            }
        };
        let mut segments: Vec<_> = uri.path().split('/').collect();
        *segments.iter_mut().nth_back(self.segments_after)? = &segment;
        let path = segments.join("/");
        Some(match uri.query() {
            Some(query) => format!("{path}?{query}"),
            None => path,
        })
    }
}
