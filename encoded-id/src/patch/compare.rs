//! How the value that an entity shows after a patch differs from the value that the patch
//! requested.

use std::collections::BTreeSet;
use std::string::{String, ToString};
use std::vec::Vec;

use json_patch::jsonptr::{Pointer, PointerBuf};
use serde_json::Value;

use super::written::is_empty;
use crate::fields::admit::is_uuid;
use crate::fields::decimal::Decimal;
use crate::fields::{JsonShape, Scalar};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Difference {
    /// A requested member is not shown.
    Lost,
    /// A member is shown that was not requested.
    Gained,
    /// Another value, as a type makes when it trims or parses one.
    Normalised,
    /// Like `Normalised`, but a number or a UUID was requested. It could be a key that is now shown
    /// as its id.
    Converted,
    /// Another number, or no value where there was one.
    Altered,
}

/// A path without its indices, which shift as a patch inserts and removes.
pub(super) fn without_indices(path: &Pointer) -> PointerBuf {
    PointerBuf::from_tokens(path.tokens().filter(|token| token.to_index().is_err()))
}

/// Pairs the index of each requested item that changed with the item shown for it. `None` if items
/// were lost or gained.
///
/// Any list may be a set, so it may sort its items and drop blank or repeated ones.
pub(super) fn pairs<'a>(
    requested: &[Value],
    shown: &'a [Value],
) -> Option<Vec<(usize, &'a Value)>> {
    let texts = |items: &[Value]| items.iter().map(Value::to_string).collect::<Vec<_>>();
    let (requested_texts, shown_texts) = (texts(requested), texts(shown));
    let only = |these: &[String], those: &[String]| {
        let those: BTreeSet<_> = those.iter().collect();
        (0..these.len()).filter(|&at| !those.contains(&these[at])).collect::<Vec<_>>()
    };
    let (mut missing, extra) =
        (only(&requested_texts, &shown_texts), only(&shown_texts, &requested_texts));
    if requested.len() == shown.len() && missing.len() != extra.len() {
        return Some(shown.iter().enumerate().collect());
    }
    if missing.len() != extra.len() {
        let kept: BTreeSet<_> = shown.iter().filter_map(folded).collect();
        let is_kept =
            |item| is_blank(item) || folded(item).is_some_and(|item| kept.contains(&item));
        missing.retain(|&at| !is_kept(&requested[at]));
        return (missing.is_empty() && shown.len() < requested.len()).then(Vec::new);
    }
    Some(missing.into_iter().zip(extra.into_iter().map(|at| &shown[at])).collect())
}

/// How a value has changed, unless it is the same one in another spelling.
pub(super) fn difference(
    requested: &Value,
    shown: &Value,
    shape: &JsonShape,
) -> Option<Difference> {
    let is_numeric = requested.is_number()
        || shown.is_number()
        || matches!(shape.scalar(), Some(Scalar::Decimal | Scalar::Float32 | Scalar::Float64));
    if let (Some(a), Some(b)) = (number(requested), number(shown)) {
        // Text such as a phone number may gain or lose digits, but not be rounded.
        let float = |value: &Value| value.as_str()?.parse::<f64>().ok();
        let is_near = float(requested).zip(float(shown)).is_some_and(|(a, b)| (a - b).abs() < 1.0);
        if is_numeric || is_near {
            return (a != b && !is_rounded(requested, shown, shape)).then_some(Difference::Altered);
        }
    }
    // `#[serde(other)]` reads every name that it does not know as one variant.
    let is_unknown = |name: &str| {
        matches!(shape.unwrapped(), JsonShape::Enum(_)) && shape.member(name).is_none()
    };
    Some(match (requested, shown) {
        _ if is_blank(requested) || is_alike(requested, shown) => Difference::Normalised,
        (Value::Bool(_), Value::Bool(_)) => Difference::Altered,
        (Value::String(name), _) if is_unknown(name) => Difference::Altered,
        _ if is_empty(shown) || shown == "" => Difference::Altered,
        _ if requested.is_number() || requested.as_str().is_some_and(is_uuid) => {
            Difference::Converted
        }
        _ => Difference::Normalised,
    })
}

/// Whether both are blank, or the same text but for letter case and the spaces around it.
pub(super) fn is_alike(a: &Value, b: &Value) -> bool {
    is_blank(a) && is_blank(b) || a.is_string() && folded(a) == folded(b)
}

fn folded(value: &Value) -> Option<String> {
    value.as_str().map(|text| text.trim().to_lowercase())
}

/// What stands for no value: null, and what is empty or only spaces.
pub(super) fn is_blank(value: &Value) -> bool {
    is_empty(value) || value.as_str().is_some_and(|text| text.trim().is_empty())
}

/// Types such as decimals take a number, and write it as a string.
fn number(value: &Value) -> Option<Decimal> {
    match value {
        Value::Number(number) => Decimal::parse(&number.to_string()),
        Value::String(text) => Decimal::parse(text),
        _ => None,
    }
}

/// Whether `shown` is the float that is nearest to `requested`, short of overflow and underflow.
fn is_rounded(requested: &Value, shown: &Value, shape: &JsonShape) -> bool {
    // With serde_json's `arbitrary_precision`, a decimal that drops digits looks like a float.
    let is_float =
        |value: &Value| value.as_f64().is_some_and(|float| number(&float.into()) == number(value));
    if shape.scalar() == Some(Scalar::Decimal) && !is_float(requested) {
        return false;
    }
    let (Some(requested), Some(shown)) =
        (requested.as_f64(), shown.as_f64().filter(|_| shown.is_f64()))
    else {
        return false;
    };
    let may_be_narrow = shape.scalar() != Some(Scalar::Float64);
    requested == shown || may_be_narrow && shown != 0.0 && requested as f32 == shown as f32
}
