//! What can be learnt of an opaque type, by handing it values and watching what it does.

use std::borrow::Cow;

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

    /// Whether the type parses a string, takes `value`, and does not try it as an id.
    pub(super) fn takes_as_text(&self, value: &Value) -> bool {
        let (is_taken, ids) =
            id_reads::during(|| self.asks_for_text() && self.give(value).is_taken);
        is_taken && !(ids.parsed || ids.refused)
    }

    /// Whether this is an `AnyId` enum, a `query` adapter, or a tuple whose later items a trace could
    /// not reach. Their authors see the ids in these, and so do not think of them as opaque.
    pub(super) fn may_hide_declared_ids(&self) -> bool {
        self.answer.visitor.starts_with(concat!(env!("CARGO_CRATE_NAME"), "::"))
            || matches!(self.answer.request, Request::Tuple(_))
    }

    /// Whether this is a derived struct with a `flatten` field. Its other members can be looked up.
    pub(super) fn has_flattened_members(&self) -> bool {
        self.answer.request == Request::Map && self.members.is_some()
    }

    #[cfg(feature = "patch")]
    pub(crate) fn reads_as_id(&self, value: &Value) -> bool {
        id_reads::during(|| self.give(value)).1.parsed
    }

    /// Whether some variant reads `value`, at this `path` inside it, through `as_key`.
    pub(crate) fn reads_stored_key(&self, path: &[PathStep<'_>], value: &Value) -> bool {
        let give = || self.tags().for_each(|tag| drop(self.give_at(tag, path, value.clone())));
        self.may_hold(path) && id_reads::during(give).1.stored_key
    }

    /// Whether some variant has an object, or a list of them, at this `path` inside it.
    #[cfg(feature = "odata")]
    pub(crate) fn has_object_at(&self, path: &[PathStep<'_>]) -> bool {
        let has_object = |tag| {
            let give = |value| self.give_at(tag, path, value);
            let baseline = give(json!(true));
            takes_object(give, &baseline) || takes_object(|item| give(json!([item])), &baseline)
        };
        self.may_hold(path) && self.tags().any(has_object)
    }

    fn may_hold(&self, path: &[PathStep<'_>]) -> bool {
        path.len() <= MAX_DEPTH && self.is_compound()
    }

    /// No tag, and then each one that chooses a variant.
    fn tags(&self) -> impl Iterator<Item = Option<Tag>> {
        let tags = self.first_member().into_iter().flat_map(|member| {
            let variants = self.give_object(&[(member, NO_VARIANT)]).expected.variants;
            variants.iter().map(move |variant| Some(Tag { member, variant }))
        });
        [None].into_iter().chain(tags)
    }

    fn give_at(&self, tag: Option<Tag>, path: &[PathStep<'_>], value: Value) -> TraceResult {
        let mut whole = nest(path, value);
        if let (Some(tag), Value::Object(members)) = (tag, &mut whole) {
            members.insert(tag.member.into(), tag.variant.into());
        }
        self.give(&whole)
    }
}

#[derive(Clone, Copy)]
struct Tag {
    member: &'static str,
    variant: &'static str,
}

/// Whether an object can stand where `give` puts a value. `baseline` is the result for `true`.
#[cfg(feature = "odata")]
fn takes_object(give: impl Fn(Value) -> TraceResult, baseline: &TraceResult) -> bool {
    // A variant that lacks the member does the same whatever is there. One that has another type
    // there says so. Any other outcome means that it read the value.
    let outcome = |traced: &TraceResult| {
        let lacks_member = traced.lacks_member().then(|| traced.error.clone());
        (traced.is_taken, lacks_member, traced.expected.member)
    };
    let is_read = |traced: TraceResult| {
        ![outcome(baseline), (false, None, None)].contains(&outcome(&traced))
            // An untagged enum tries every variant, and the first one's error hides the others'.
            || traced.expected.incomplete > baseline.expected.incomplete
    };
    let holds_only_text = |name: &str| {
        let (as_text, ids) = id_reads::during(|| give(json!({ name: name })));
        is_read(as_text) && !ids.stored_key
    };
    // An enum's variant with content is an object too. Like `Other(String)`, one that holds only
    // text hides nothing.
    let is_object = |name: &&str| give(json!(name)).expected.content && !holds_only_text(name);
    is_read(give(json!({})))
        || give(json!({ NO_VARIANT: null })).expected.variants.iter().any(is_object)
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
        PathStep::Item => Value::from_iter([inner]),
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
