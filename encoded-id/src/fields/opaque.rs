//! What can be learnt of an opaque type, by handing it values and watching what it does.

use serde_json::{Value, json};

use super::id_reads;
use super::model::Opaque;
use super::tracer::{Goal, Request, TraceResult, trace};

/// A name that no variant has, so that the error lists those that there are.
const NO_VARIANT: &str = "\0";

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

    /// Whether any variant, given `part` of a value, reads some of it through `as_key`.
    #[cfg(feature = "patch")]
    pub(crate) fn reads_stored_key(&self, part: &Value) -> bool {
        let give_as_each_variant = || {
            self.give(part);
            let (Some(tag), Value::Object(members)) = (self.first_member(), part) else { return };
            for &variant in self.give_object(&[(tag, NO_VARIANT)]).expected.variants {
                let mut members = members.clone();
                members.insert(tag.into(), variant.into());
                self.give(&members.into());
            }
        };
        self.is_compound() && id_reads::during(give_as_each_variant).1.stored_key
    }
}

#[cfg(feature = "odata")]
impl super::JsonShape {
    /// Whether this is stored as JSON that may show a key or a hidden member, if it is read as
    /// text.
    pub(crate) fn hides_in_json(&self) -> bool {
        self.any_part(|part| matches!(part, Self::Opaque(opaque) if opaque.is_compound()))
    }
}
