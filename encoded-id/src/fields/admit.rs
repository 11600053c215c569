//! Which values may reach a column as they are, without exposing or forging a key.
//!
//! This is for filters and for `patch::rewrite`, which have no row to check the outcome against.

use std::ptr;
use std::string::ToString;

use serde_json::{Number, Value};

use super::decimal::Decimal;
use super::id_reads;
use super::known::{Scalar, is_list};
use super::model::{Field, JsonShape, Link, Opaque, Style};
use super::shape::Content;
use crate::codec::Parsed;
use crate::error::Error;
use crate::format::Cause;

/// What a patch or a filter does with a client's value.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "odata"), expect(dead_code))]
pub(crate) enum ValueUse {
    /// A patch stores it, or tests for it.
    Patch,
    /// `eq`, `ne` and `in`.
    Equality,
    /// `gt` and the like, and arithmetic.
    Order,
    /// `contains` and the like, where the value is only a part.
    Search,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Admitted {
    /// There is evidence that the column holds no key.
    Freely,
    /// The column may hold keys, so the value may be compared only as text. Converted to a number
    /// or a UUID, it could match a key.
    AsText,
}

pub(crate) enum Refusal {
    InvalidId(Error),
    /// Null for an id that is not optional.
    Required,
    /// The place holds ids, and the value is not one, or is used for more than storing or equality.
    NotAnId,
    /// Whether the column has ids or keys is not known.
    UnknownStorage,
    /// The value is or holds a number or a UUID, and a key may be there.
    NoEvidence,
    /// The field is `stored`, and the value may hold an id that cannot be turned into its key.
    Unconverted,
}

impl Link {
    pub(crate) fn parse(self, value: &Value) -> Result<Parsed, Error> {
        let codec = (self.target)().codec;
        match (value, value.as_number().and_then(Number::as_i128)) {
            (Value::String(text), _) => codec.parse(text, None),
            (_, Some(number)) => codec.parse_number(number),
            _ => Err(codec.refusal(Cause::NotText)),
        }
    }
}

impl Field {
    /// Checks that `value` may be stored in, or compared with, the part of this field that has
    /// `shape`.
    pub(crate) fn admit(
        &self,
        shape: &JsonShape,
        value: &Value,
        usage: ValueUse,
    ) -> Result<Admitted, Refusal> {
        let is_exact = matches!(usage, ValueUse::Patch | ValueUse::Equality);
        match (shape.unwrapped(), value) {
            (_, Value::Null) if usage == ValueUse::Patch && !shape.is_nullable() => {
                shape.leaf().link().map_or(Ok(Admitted::Freely), |_| Err(Refusal::Required))
            }
            // A member that the struct does not read may still be stored, and hidden from clients.
            (JsonShape::Struct(_) | JsonShape::Enum(_), Value::Object(members))
                if !self.visible && members.keys().any(|name| shape.member(name).is_none()) =>
            {
                Err(Refusal::NoEvidence)
            }
            (_, Value::Object(members))
                if members.keys().any(|name| self.may_mean_hidden_key(shape, name)) =>
            {
                Err(Refusal::Unconverted)
            }
            (JsonShape::Map { .. }, Value::Object(_)) if self.is_unseen_inside(shape) => {
                Err(Refusal::Unconverted)
            }
            // A filter turns an id into its key only where the id is the whole literal.
            (inner, _)
                if self.stored
                    && usage != ValueUse::Patch
                    && !value.is_null()
                    && inner.link().or(inner.entry_link()).is_some() =>
            {
                Err(Refusal::NotAnId)
            }
            (JsonShape::List(..) | JsonShape::Tuple(_), Value::Array(_))
            | (
                JsonShape::Struct(_) | JsonShape::Enum(_) | JsonShape::Map { .. },
                Value::Object(_),
            ) if is_exact => {
                shape.children(value).try_fold(Admitted::Freely, |worst, (shape, value)| {
                    Ok(worst.max(self.admit(shape, value, usage)?))
                })
            }
            _ if value.is_null() || self.is_plain(shape) => Ok(Admitted::Freely),
            (JsonShape::Link(_), _) if is_exact && self.may_store_keys() => {
                Err(Refusal::UnknownStorage)
            }
            (JsonShape::Link(link), _) if is_exact => {
                let member = (link.target)().id_member.name();
                let id = value.get(member).filter(|_| link.style == Style::Ref).unwrap_or(value);
                match link.parse(id) {
                    Ok(_) => Ok(Admitted::AsText),
                    Err(error) if id.is_string() => Err(Refusal::InvalidId(error)),
                    Err(_) => Err(Refusal::NotAnId),
                }
            }
            (JsonShape::Enum(_), Value::String(name))
                if is_exact && shape.member(name).is_some() =>
            {
                Ok(Admitted::AsText)
            }
            (JsonShape::Opaque(opaque), _) if !self.stored => {
                self.admit_opaque(opaque, value, usage)
            }
            (JsonShape::Opaque(opaque), _) if opaque.takes_as_text(value) => Ok(Admitted::Freely),
            _ if shape.content() == Content::Ids => Err(Refusal::NotAnId),
            _ if self.stored => Err(Refusal::Unconverted),
            _ => self.without_evidence(value, usage),
        }
    }

    /// Checks a value for an opaque type, by letting the type read it and watching whether it
    /// parses an id.
    fn admit_opaque(
        &self,
        opaque: &Opaque,
        value: &Value,
        usage: ValueUse,
    ) -> Result<Admitted, Refusal> {
        // Text in a filter need not be a valid value, as in `contains`. So a type that parses
        // strings is given only text that could be a key.
        let could_be_key = |text: &str| {
            let is_part = || text.chars().all(|c| c.is_ascii_hexdigit());
            is_number(text) || is_uuid(text) || usage == ValueUse::Search && is_part()
        };
        let is_only_text = value.as_str().is_some_and(|text| !could_be_key(text));
        let skips_parser =
            opaque.asks_for_text() && usage != ValueUse::Patch && !self.is_key_typed();
        if value.is_boolean() && usage != ValueUse::Patch || is_only_text && skips_parser {
            return self.without_evidence(value, usage);
        }
        // A number is tried in quotes too: some types take one only that way, and an id parses only
        // text.
        let quoted = value.is_number().then(|| value.to_string().into());
        let ((traced, quoted), ids) =
            id_reads::during(|| (opaque.give(value), quoted.map(|text| opaque.give(&text))));
        let is_taken = traced.is_taken || quoted.is_some_and(|traced| traced.is_taken);
        let is_wrong_type = traced.is_wrong_type();
        let may_be_id = !(value.is_number() || self.is_key_typed())
            && matches!(usage, ValueUse::Patch | ValueUse::Equality);
        let is_whole = self.is_key_typed()
            || matches!(self.own_shape().leaf(), JsonShape::Opaque(own) if ptr::eq(*own, opaque));
        match (is_taken, ids.parsed || ids.refused) {
            (true, false) => Ok(Admitted::Freely),
            // The field is itself an id, in a type that does not say how it is stored.
            (_, true) if opaque.asks_for_text() && is_whole => Err(Refusal::UnknownStorage),
            (true, true) if may_be_id && !ids.refused => Ok(Admitted::AsText),
            // An untagged enum tried its id first, and then took the value as another variant.
            (true, true) if may_be_id && !may_hold_key(value, ValueUse::Patch) => {
                Ok(Admitted::AsText)
            }
            (_, true) => Err(Refusal::NotAnId),
            // A database may store `true` as 1.
            _ if value.is_boolean() || is_wrong_type && may_hold_key(value, ValueUse::Patch) => {
                Err(Refusal::NoEvidence)
            }
            _ => self.without_evidence(value, usage),
        }
    }

    /// For a place that may hold a key: admits the value only if it could not match or become one.
    fn without_evidence(&self, value: &Value, usage: ValueUse) -> Result<Admitted, Refusal> {
        let could_reach_key = match (value, self.own_shape().scalar()) {
            (Value::String(_), Some(Scalar::Text)) => false,
            // Against a column of numbers or UUIDs, any text is converted to one.
            (Value::String(_), Some(Scalar::Integer | Scalar::Guid)) => true,
            _ => may_hold_key(value, usage),
        };
        if could_reach_key { Err(Refusal::NoEvidence) } else { Ok(Admitted::AsText) }
    }

    /// Whether it is unknown if the ids in this field are stored as keys. A flattened member may
    /// have its own column, and a list of newtypes may be an array column, whereas JSON would keep
    /// public ids.
    fn may_store_keys(&self) -> bool {
        let is_id_list = || is_list((self.ty.name)()) && self.own_shape().leaf().link().is_some();
        !self.stored && (self.is_flattened() || is_id_list())
    }

    /// Whether the field is an integer or a UUID, whatever its `with` makes of it.
    pub(crate) fn is_key_typed(&self) -> bool {
        matches!(self.own_shape().scalar(), Some(Scalar::Integer | Scalar::Guid))
    }
}

/// Whether any part of `value` could be a key. Digits in quotes count only in a patch, as a
/// database would convert them when it stores them.
fn may_hold_key(value: &Value, usage: ValueUse) -> bool {
    match value {
        Value::Null | Value::Bool(_) => false,
        Value::Number(_) => true,
        Value::String(text) if usage == ValueUse::Patch => is_uuid(text) || is_number(text),
        Value::String(text) => is_uuid(text) && text.contains('-'),
        Value::Array(items) => items.iter().any(|item| may_hold_key(item, usage)),
        Value::Object(members) => members.values().any(|member| may_hold_key(member, usage)),
    }
}

fn is_number(text: &str) -> bool {
    Decimal::parse(text.trim()).is_some()
}

/// Whether `text` is 32 hex digits, in any spelling that a database reads as a UUID.
pub(crate) fn is_uuid(text: &str) -> bool {
    let digits = text.trim_start_matches("urn:uuid:").trim_matches(['{', '}']);
    let mut digits = digits.chars().filter(|&c| c != '-');
    digits.clone().count() == 32 && digits.all(|c| c.is_ascii_hexdigit())
}
