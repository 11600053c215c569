//! Whether two JSON values say the same, however their numbers are written.

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use serde_json::{Number, Value};

use crate::fields::decimal::Decimal;
use crate::fields::{JsonShape, Scalar};

/// Whether a client that was `shown` a value has `sent` it back. With `any_order`, a list may have
/// its items in other places.
pub(super) fn is_same(sent: &Value, shown: &Value, shape: &JsonShape, any_order: bool) -> bool {
    is_same_by(sent, shown, shape, any_order, is_same_number)
}

/// Equality as JSON Patch's `test` has it, where 1 equals 1.0.
pub(super) fn is_equal(sent: &Value, found: &Value) -> bool {
    is_same_by(sent, found, &JsonShape::Json, false, |a, b, shape| {
        is_same_number(a, b, shape) || has_same_digits(a, b)
    })
}

fn is_same_by(
    sent: &Value,
    shown: &Value,
    shape: &JsonShape,
    any_order: bool,
    same_number: fn(&Number, &Number, &JsonShape) -> bool,
) -> bool {
    let inner = |a, b, shape| is_same_by(a, b, shape, any_order, same_number);
    match (sent, shown) {
        (Value::Number(a), Value::Number(b)) => same_number(a, b, shape),
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() => {
            let mut pairs = a.iter().zip(b).enumerate();
            pairs.all(|(at, (a, b))| inner(a, b, shape.at_index(at)))
                || any_order && sorted_text(sent, true) == sorted_text(shown, true)
        }
        (Value::Object(a), Value::Object(b)) if a.len() == b.len() => {
            a.iter().all(|(name, a)| b.get(name).is_some_and(|b| inner(a, b, shape.at(name))))
        }
        _ => sent == shown,
    }
}

/// With serde_json's `arbitrary_precision`, a number has more digits than an `f64` holds. So only
/// the values of a float are compared as floats.
pub(super) fn is_same_number(sent: &Number, shown: &Number, shape: &JsonShape) -> bool {
    if sent == shown || !shown.is_f64() {
        return sent == shown;
    }
    let is_float = matches!(shape.scalar(), Some(Scalar::Float32 | Scalar::Float64));
    is_float && sent.as_f64() == shown.as_f64()
        || has_same_digits(sent, shown)
        // Without `float_roundtrip`, reading the text may have changed its last digit.
        || shown.to_string().parse::<Number>().is_ok_and(|read| read == *sent)
}

fn has_same_digits(a: &Number, b: &Number) -> bool {
    Decimal::parse(&a.to_string()).is_some_and(|a| Decimal::parse(&b.to_string()) == Some(a))
}

/// A text that is the same for equal values, whatever the order of their members. With
/// `any_order`, the order of items does not count either.
pub(super) fn sorted_text(value: &Value, any_order: bool) -> String {
    let inner = |value| sorted_text(value, any_order);
    let (mut parts, brackets): (Vec<_>, _) = match value {
        Value::Array(items) => (items.iter().map(inner).collect(), ["[", "]"]),
        Value::Object(members) => {
            let member = |(name, value)| format!("{name:?}:{}", inner(value));
            (members.iter().map(member).collect(), ["{", "}"])
        }
        _ => return value.to_string(),
    };
    if any_order || value.is_object() {
        parts.sort_unstable();
    }
    [brackets[0], &parts.join(","), brackets[1]].concat()
}
