//! What can be learnt of an opaque type, by handing it values and watching what it does.

use std::borrow::Cow;
use std::vec;
use std::vec::Vec;

use serde_json::{Map, Value, json};

use super::id_reads;
use super::model::Opaque;
use super::tracer::{Goal, Request, TraceResult, trace};

/// A name that no variant has, so that the error lists those that there are.
const NO_VARIANT: &str = "\0";

/// serde_json reads nothing deeper, and a deeper value could overflow the stack.
const MAX_DEPTH: usize = 128;

impl Opaque {
    pub(super) fn give(&self, value: &Value) -> TraceResult {
        trace(self.reader, &self.route, Goal::Give(value))
    }

    fn give_object(&self, members: &[(&str, &str)]) -> TraceResult {
        trace(self.reader, &self.route, Goal::Object(members))
    }

    /// The first member that the type requires. For a tagged enum, that is the tag.
    pub(super) fn first_member(&self) -> Option<&'static str> {
        self.answer.is_serde_visitor().then(|| self.give_object(&[]).expected.member)?
    }

    pub(crate) fn asks_for_text(&self) -> bool {
        self.answer.request == Request::Text
    }

    /// Whether some of its values have members or items. A column holds those as JSON, whose text
    /// may show keys and hidden members.
    pub(super) fn is_compound(&self) -> bool {
        *self.compound.get_or_init(|| match self.answer.request {
            Request::Map | Request::Struct(_) | Request::Tuple(_) => true,
            Request::Any if self.answer.is_serde_visitor() => self.has_compound_variant(),
            _ => false,
        })
    }

    fn has_compound_variant(&self) -> bool {
        let lacks_content =
            |traced: &TraceResult| traced.expected.member.is_some() || traced.expected.content;
        let (found, ids) = id_reads::during(|| {
            let objects = [self.give_object(&[]), self.give(&json!([{}]))];
            let variants = self.give(&json!(NO_VARIANT)).expected.variants;
            objects.iter().any(|traced| traced.is_taken || lacks_content(traced))
                || lacks_content(&self.give(&json!([])))
                || variants.iter().any(|name| lacks_content(&self.give(&json!(name))))
        });
        found || ids.stored_key
    }

    #[cfg(feature = "patch")]
    pub(crate) fn reads_as_id(&self, value: &Value) -> bool {
        id_reads::during(|| self.give(value)).1.parsed
    }

    /// Whether some variant reads `value`, at this `path` inside it, through `as_key`.
    pub(crate) fn reads_stored_key(&self, path: &[PathStep<'_>], value: &Value) -> bool {
        let give = || self.give_as_each_variant(nest(path, value.clone()));
        self.may_hold(path) && id_reads::during(give).1.stored_key
    }

    /// Whether some variant has an object, or a list of them, at this `path` inside it.
    #[cfg(feature = "odata")]
    pub(crate) fn has_object_at(&self, path: &[PathStep<'_>]) -> bool {
        if !self.may_hold(path) {
            return false;
        }
        // A variant that lacks the member does the same whatever is there. One that has another
        // type there says so. Any other outcome means that it read the object.
        let outcome = |traced: TraceResult| {
            let lacks_member = traced.lacks_member().then_some(traced.error);
            (traced.is_taken, lacks_member, traced.expected.member)
        };
        let outcomes =
            |value| self.give_as_each_variant(nest(path, value)).into_iter().map(outcome);
        let others: Vec<_> = outcomes(json!(true)).collect();
        let read = |value| {
            let mut pairs = outcomes(value).zip(&others);
            pairs.any(|(object, other)| object != *other && object != (false, None, None))
        };
        read(json!({})) || read(json!([{}]))
    }

    fn may_hold(&self, path: &[PathStep<'_>]) -> bool {
        path.len() <= MAX_DEPTH && self.is_compound()
    }

    fn give_as_each_variant(&self, part: Value) -> Vec<TraceResult> {
        let mut results = vec![self.give(&part)];
        if let (Some(tag), Value::Object(mut members)) = (self.first_member(), part) {
            for &variant in self.give_object(&[(tag, NO_VARIANT)]).expected.variants {
                members.insert(tag.into(), variant.into());
                results.push(self.give(&members.clone().into()));
            }
        }
        results
    }
}

/// A step into JSON.
pub(crate) enum PathStep<'a> {
    Member(Cow<'a, str>),
    #[cfg(feature = "patch")]
    Item,
}

/// The least JSON that has `value` at `path`.
fn nest(path: &[PathStep<'_>], value: Value) -> Value {
    path.iter().rev().fold(value, |inner, step| match step {
        PathStep::Member(name) => Map::from_iter([(name.clone().into_owned(), inner)]).into(),
        #[cfg(feature = "patch")]
        PathStep::Item => Value::Array(vec![inner]),
    })
}

#[cfg(feature = "odata")]
impl super::JsonShape {
    /// Whether this is stored as JSON that may show a key or a hidden member, if it is read as
    /// text.
    pub(crate) fn hides_in_json(&self) -> bool {
        // On its own, a type that shows nothing is taken for text.
        let is_container = !matches!(self.unwrapped(), Self::Opaque(_) | Self::Unseen);
        self.any_part(|part| match part {
            Self::Opaque(opaque) => is_container && !opaque.asks_for_text() || opaque.is_compound(),
            Self::Unseen => is_container,
            _ => false,
        })
    }
}
