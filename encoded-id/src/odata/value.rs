//! A field that is not a key's column, or a part of one, and what a filter may compare it with.

use std::string::String;
use std::vec::Vec;

use serde_json::{Number, Value as Json, json};

use super::error::{Error, FilterFault};
use super::guards::{check_nested, holds_no_filter};
use super::syntax::{Expr, Identifier, Literal, LiteralKind, Node, Segment};
use crate::fields::admit::{Admitted, Refusal, ValueUse};
use crate::fields::{Content, Field, JsonShape, Link, Opaque, PathStep, Scalar, Style};

static SOME_OBJECT: JsonShape =
    JsonShape::Map { key: &JsonShape::Scalar(Scalar::Text), value: &JsonShape::Unseen };

#[derive(Clone, Copy)]
pub(super) struct FieldValue {
    pub(super) field: &'static Field,
    pub(super) shape: &'static JsonShape,
    pub(super) extent: Extent,
    /// The outermost tuple that this is inside.
    tuple: Option<&'static JsonShape>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// All of the field, and so its column.
    Whole,
    Part,
    /// It may be a part, or the name may mean some other column to the engine downstream.
    Uncertain,
}

impl FieldValue {
    pub(super) fn new(field: &'static Field, shape: &'static JsonShape, extent: Extent) -> Self {
        Self { field, shape, extent, tuple: None }
    }

    pub(super) fn inner(self, shape: &'static JsonShape) -> Self {
        let extent = if self.extent == Extent::Whole { Extent::Part } else { self.extent };
        let leaf = self.shape.unwrapped().leaf();
        let tuple = self.tuple.or(leaf.is_tuple().then_some(leaf));
        Self { shape, extent, tuple, ..self }
    }

    pub(super) fn member(self, name: Identifier<'_>) -> Result<Self, Error> {
        // An engine may look for a member in a list's items.
        let Self { shape, tuple, .. } = self.item();
        shape.entity().map_or(Ok(()), |entity| check_nested(entity, name))?;
        // A filter cannot say which item of a tuple it means, so the name could be any entity's.
        let refuses = |entity| check_nested(entity, name).is_err();
        if tuple.is_some_and(|tuple| tuple.holds_entity(refuses)) {
            return Err(FilterFault::NoFilter.at(name.at));
        }
        let member = shape.member(name.text);
        let inner = member.map_or_else(|| shape.at(name.text), |member| member.shape);
        // A key that names a map's entry cannot stand in a path, as it may be no identifier.
        if self.field.stored && shape.entry_link().is_some() {
            return Err(FilterFault::Unsupported("a path into a map of stored keys").at(name.at));
        }
        if self.field.is_unseen_inside(shape)
            || member.is_none() && self.field.may_mean_hidden_key(shape, name.text)
        {
            return Err(FilterFault::Unconverted.at(name.at));
        }
        if self.field.is_unknown_member(inner) {
            return Err(self.inner(inner).misuse(name.at));
        }
        Ok(self.inner(inner))
    }

    /// Whether a name inside this could be an entity's field. In a tuple, any item may be meant.
    pub(super) fn may_be_entity(self) -> bool {
        self.shape.entity().is_some() || self.tuple.unwrap_or(self.shape).holds_entity(|_| true)
    }

    /// Whose keys this is, if it is an id, a reference or a list of them in a `stored` field.
    pub(super) fn stored_link(self) -> Option<Link> {
        self.shape.leaf().link().filter(|link| self.field.stored && link.style != Style::Embedded)
    }

    /// The same value, but `Uncertain` if it has no member `name`, as the name may then belong to
    /// the enclosing row.
    pub(super) fn for_name(self, name: &str) -> Self {
        let is_own = self.shape.member(name).is_some();
        if is_own { self } else { Self { extent: Extent::Uncertain, ..self } }
    }

    /// The same value, which `path` leads to from `opaque`. It gets a stricter shape if a key or
    /// an object is stored there.
    pub(super) fn inside(self, opaque: &Opaque, path: &[Segment<'_>]) -> Self {
        if self.field.visible || !matches!(self.shape, JsonShape::Unseen) {
            return self;
        }
        let names =
            path.iter().map(|segment| segment.name.text).filter(|name| !name.contains(['.', '$']));
        let path: Vec<_> = names.map(|name| PathStep::Member(name.into())).collect();
        let is_key = |value| opaque.reads_stored_key(&path, &value);
        if is_key(json!(true)) || is_key(json!([true])) {
            self.inner(&JsonShape::Ids)
        } else if opaque.has_object_at(&path) {
            self.inner(&SOME_OBJECT)
        } else {
            self
        }
    }

    pub(super) fn item(self) -> Self {
        let own = if self.is_tuple_with_keys() { &JsonShape::Ids } else { self.shape };
        self.inner(self.shape.item().unwrap_or(own))
    }

    /// Whether this is a tuple that may hold a key. An engine sees a list, so a test of its items
    /// would reach the key too.
    pub(super) fn is_tuple_with_keys(self) -> bool {
        matches!(self.shape.unwrapped(), JsonShape::Tuple(_))
            && (self.field.stored && !self.is_unrestricted()
                || self.shape.any_part(|part| matches!(part, JsonShape::Ids)))
    }

    /// Whether this is sure to hold no key, so that a filter may use it in any way.
    pub(super) fn is_unrestricted(self) -> bool {
        // Only `visible` can make a value that holds an entity plain. Its JSON still has the
        // entity's fields.
        self.field.is_plain(self.shape) && !(self.field.visible && holds_no_filter(self.shape))
    }

    /// The error for using this as if it were unrestricted.
    pub(super) fn misuse(self, at: usize) -> Error {
        match self.shape.content() {
            Content::Ids => FilterFault::NestedId,
            _ if holds_no_filter(self.shape) => FilterFault::HoldsNoFilter,
            _ if self.field.stored => FilterFault::Unconverted,
            _ if self.shape.hides_in_json() => FilterFault::JsonText,
            _ => FilterFault::Unseen,
        }
        .at(at)
    }

    /// Whether this may be used as a date or a boolean, which need no evidence.
    pub(super) fn may_be_plain(self) -> bool {
        !(self.holds_ids() || self.field.may_hide_keys(self.shape))
    }

    pub(super) fn holds_ids(self) -> bool {
        self.shape.content() == Content::Ids
    }

    /// Whether this may be used as text.
    pub(super) fn may_be_text(self) -> bool {
        self.may_be_plain() && !self.field.is_key_typed() && !self.shape.hides_in_json()
    }

    /// Whether this is `eq` between two whole fields of one type, which reveals no more than their
    /// JSON does.
    pub(super) fn may_equal_same_type(self, other: Self, usage: ValueUse) -> bool {
        let is_whole = |value: Self| value.extent == Extent::Whole && value.may_be_plain();
        usage == ValueUse::Equality
            && is_whole(self)
            && is_whole(other)
            && self.field.has_same_type_and_writer(other.field)
    }

    /// Whether this may be compared with another field. That field must not be a number, or a
    /// client could probe for a key through it.
    pub(super) fn may_compare_with(self, other: Self) -> bool {
        let is_parsed = |value: Self| value.may_be_text() && value.shape.parses_text();
        let scalar = other.field.own_shape().scalar().or(other.shape.scalar());
        self.may_be_text() && scalar.is_some_and(Scalar::is_never_number)
            || is_parsed(self) && is_parsed(other)
    }

    /// Checks a comparison of this value, which is named at `at`, with `literal`. `None` if that
    /// expression is not a literal.
    pub(super) fn admit(
        self,
        at: usize,
        literal: &Expr<'_>,
        usage: ValueUse,
    ) -> Option<Result<Admitted, Error>> {
        let is_time = |Literal { kind, text, .. }| match kind {
            LiteralKind::Other => !text.ends_with('\''),
            _ => matches!(kind, LiteralKind::Date | LiteralKind::DateTime),
        };
        if matches!(literal.node, Node::Literal(literal) if is_time(literal)) {
            return Some(
                self.may_be_plain().then_some(Admitted::AsText).ok_or_else(|| self.misuse(at)),
            );
        }
        let value = json(literal)?;
        if let Err(error) = check_members(self.shape, &value, literal.span.start) {
            return Some(Err(error));
        }
        // An object could be meant for any item of a tuple.
        let may_mean_entity = value.is_object() && self.shape.is_tuple();
        if self.is_compared_as_json(&value, usage) || may_mean_entity && holds_no_filter(self.shape)
        {
            return Some(Err(self.misuse(at)));
        }
        Some(self.field.admit(self.shape, &value, usage).map_err(|refusal| match refusal {
            Refusal::InvalidId(error) => FilterFault::Id(error).at(literal.span.start),
            Refusal::Required | Refusal::NotAnId => FilterFault::NestedId.at(at),
            Refusal::UnknownStorage => FilterFault::UnknownStorage.at(at),
            Refusal::NoEvidence => FilterFault::Unseen.at(at),
            Refusal::Unconverted => FilterFault::Unconverted.at(at),
        }))
    }

    /// Whether a database could match `value` against the text of this value's JSON.
    fn is_compared_as_json(self, value: &Json, usage: ValueUse) -> bool {
        let Json::String(text) = value else { return false };
        (usage != ValueUse::Equality || text.trim_start().starts_with(['{', '[']))
            && !self.is_unrestricted()
            && self.shape.hides_in_json()
    }
}

/// Refuses an object that names a field of a nested entity which filters may not name.
fn check_members(shape: &JsonShape, value: &Json, at: usize) -> Result<(), Error> {
    if let (Some(entity), Json::Object(members)) = (shape.entity(), value) {
        members.keys().try_for_each(|text| check_nested(entity, Identifier { text, at }))?;
    }
    shape.children(value).try_for_each(|(shape, value)| check_members(shape, value, at))
}

/// A literal, or a list or object of them, as a client would have sent it in a body.
fn json(expr: &Expr<'_>) -> Option<Json> {
    let number = |text: &str| match text.parse() {
        Ok(integer) => Number::from_i128(integer).or(Number::from_f64(integer as f64)),
        Err(_) => Number::from_f64(text.parse().ok()?),
    };
    Some(match &expr.node {
        Node::Literal(literal @ Literal { text, .. }) => match literal.kind {
            LiteralKind::Null => Json::Null,
            LiteralKind::Boolean => text.eq_ignore_ascii_case("true").into(),
            LiteralKind::Integer | LiteralKind::Decimal => number(text)?.into(),
            LiteralKind::String | LiteralKind::JsonString => literal.string().ok()??.into(),
            // `Model.Colour'Red'` is a name, but `Edm.Int32'5'` is a number.
            _ => {
                let text = text.split('\'').nth(1).unwrap_or(text);
                number(text).map_or_else(|| text.into(), Json::Number)
            }
        },
        Node::List(items) => items.iter().map(json).collect::<Option<_>>()?,
        Node::Object(members) => {
            let member = |(name, value): &(Literal<'_>, _)| {
                Some((String::from(name.string().ok()??), json(value)?))
            };
            Json::Object(members.iter().map(member).collect::<Option<_>>()?)
        }
        _ => return None,
    })
}
