//! Where a parameter stands in the request's URL, and the URL with another value there.

use std::borrow::Cow;
use std::format;
use std::ops::Range;
use std::string::{String, ToString};
use std::vec::Vec;

use axum::extract::{MatchedPath, OriginalUri};
use axum::http::header::CACHE_CONTROL;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Redirect, Response};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

/// All but what RFC 3986 calls unreserved.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

pub(super) fn escape(text: &str) -> String {
    utf8_percent_encode(text, ESCAPED).to_string()
}

pub(super) struct Url<'a> {
    /// The path's segments, still percent-encoded.
    segments: Vec<&'a str>,
    query: Option<&'a str>,
    /// The matched route, such as `/schemes/{id}`. A fallback and a nested service have none.
    route: Option<&'a str>,
}

/// The segments that hold a parameter: one, unless it is a wildcard.
pub(super) struct ParameterPosition {
    segments: Range<usize>,
    /// The decoded text before the parameter in its segment: `Schemes` in `/Schemes('h1am9g')`.
    pub(super) before: String,
}

impl<'a> Url<'a> {
    pub(super) fn of(parts: &'a Parts) -> Self {
        let uri = parts.extensions.get::<OriginalUri>().map_or(&parts.uri, |original| &original.0);
        let route = parts.extensions.get::<MatchedPath>().map(MatchedPath::as_str);
        Self { segments: uri.path().split('/').collect(), query: uri.query(), route }
    }

    /// What the route has before the parameter `name` in its segment, and how many segments follow,
    /// if that number is fixed.
    pub(super) fn in_route(&self, name: &str) -> Option<(&'a str, Option<usize>)> {
        let (before, after) = [format!("{{{name}}}"), format!("{{*{name}}}")]
            .iter()
            .find_map(|capture| self.route?.split_once(capture))?;
        let following = after.trim_end_matches('/').matches('/').count();
        Some((before.rsplit('/').next()?, (!after.contains("{*")).then_some(following)))
    }

    /// Finds the parameter in the URL that the client sent. Outer routers and layers may have
    /// changed the URL in any way, so only a segment that really ends in `value` counts. If several
    /// do, the route has to say which.
    pub(super) fn find(&self, name: &str, value: &str) -> Option<ParameterPosition> {
        let decoded: Vec<_> = self
            .segments
            .iter()
            .map(|segment| percent_decode_str(segment).decode_utf8_lossy())
            .collect();
        let end = self.segments.iter().rposition(|segment| !segment.is_empty())? + 1;
        let position_in = |segments: Range<usize>| {
            let before = decoded[segments.clone()].join("/").strip_suffix(value)?.into();
            Some(ParameterPosition { segments, before })
        };
        let mut positions: Vec<_> = (0..end).filter_map(|at| position_in(at..at + 1)).collect();
        if positions.is_empty() {
            return position_in(wildcard_start(&decoded[..end], value.len())?..end);
        }
        if let (Some((before, following)), true) = (self.in_route(name), positions.len() > 1) {
            positions.retain(|position| {
                position.before == before
                    && following.is_none_or(|count| position.segments.end + count == end)
            });
        }
        positions.pop().filter(|_| positions.is_empty())
    }

    /// A 308 to this URL with new values, already escaped, at the given positions. `None` if there
    /// are no changes, or if no relative location can express them.
    ///
    /// The location is relative, as a proxy may have stripped a prefix that only the client knows.
    pub(super) fn redirect(
        &self,
        mut changes: Vec<(ParameterPosition, String)>,
    ) -> Option<Response> {
        changes.sort_by_key(|(position, _)| position.segments.start);
        let first = changes.first()?.0.segments.start;
        let (mut tail, mut next) = (Vec::<Cow<'_, str>>::new(), first);
        for (position, value) in changes {
            tail.extend(
                self.segments.get(next..position.segments.start)?.iter().copied().map(Cow::from),
            );
            tail.push((escape(&position.before) + &value).into());
            next = position.segments.end;
        }
        tail.extend(self.segments[next..].iter().copied().map(Cow::from));

        // A client would remove `.` and `..` from the location, even if they are escaped.
        let is_dots =
            |segment: &str| matches!(&*percent_decode_str(segment).decode_utf8_lossy(), "." | "..");
        if tail
            .iter()
            .map(|segment| &**segment)
            .chain(self.segments[first..].iter().copied())
            .any(is_dots)
        {
            return None;
        }
        let up = "../".repeat(self.segments.len() - 1 - first);
        let query = self.query.map(|query| format!("?{query}")).unwrap_or_default();
        let location = format!("./{up}{}{query}", tail.join("/"));
        // Not to be cached, as a rotation or a rollback can reverse which id is the current one.
        Some(([(CACHE_CONTROL, "no-store")], Redirect::permanent(&location)).into_response())
    }
}

/// The segment from which the rest of the path is at least `len` bytes long.
fn wildcard_start(segments: &[Cow<'_, str>], len: usize) -> Option<usize> {
    let mut covered = 0;
    segments.iter().rposition(|segment| {
        covered += segment.len() + 1;
        covered > len
    })
}
