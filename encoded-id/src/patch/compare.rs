//! Where a field reads back differently from what a patch said.

use std::collections::{BTreeMap, BTreeSet};
use std::string::{String, ToString};
use std::vec::Vec;

use json_patch::jsonptr::{Pointer, PointerBuf};
use serde_json::Value;

use super::written::is_empty;
use crate::fields::admit::is_uuid;
use crate::fields::decimal::Decimal;
use crate::fields::{Scalar, Shape};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    /// A member that was said is not there.
    Lost,
    /// A member that was not said is there.
    Gained,
    /// Another value, as a type makes when it trims or parses one.
    Normalised,
    /// The same, but of a number or a UUID, which could be a key that is shown as its id.
    Converted,
    /// Another number, or no value where there was one.
    Altered,
}

pub(super) struct Difference<'a> {
    pub(super) change: Change,
    /// Where it is in what was said.
    pub(super) path: PointerBuf,
    pub(super) said: &'a Value,
    pub(super) shown: &'a Value,
    /// For a lost member, whether its struct has it, if the struct lists its members.
    pub(super) is_member: Option<bool>,
}

/// The differences under `path`. Of those that differ only in list indices, the first stands for all.
pub(super) fn differences<'a>(
    said: &'a Value,
    shown: &'a Value,
    shape: &Shape,
    path: PointerBuf,
) -> impl Iterator<Item = Difference<'a>> + use<'a> {
    let mut comparison = Comparison { path, found: BTreeMap::new() };
    comparison.values(said, shown, shape);
    comparison.found.into_values()
}

/// A path without its indices, which shift as a patch inserts and removes.
pub(super) fn without_indices(path: &Pointer) -> PointerBuf {
    PointerBuf::from_tokens(path.tokens().filter(|token| token.to_index().is_err()))
}

struct Comparison<'a> {
    path: PointerBuf,
    found: BTreeMap<(Change, PointerBuf), Difference<'a>>,
}

impl<'a> Comparison<'a> {
    fn values(&mut self, said: &'a Value, shown: &'a Value, shape: &Shape) {
        match (said, shown) {
            _ if said == shown => {}
            (Value::Object(said), Value::Object(shown)) => {
                let mut gained = shown.iter().filter(|(name, _)| !said.contains_key(*name));
                // A map that is as long as it was has only respelled its keys.
                let is_whole =
                    matches!(shape.core(), Shape::Map { .. }) && said.len() == shown.len();
                for (name, value) in said {
                    self.path.push_back(name.as_str());
                    match shown.get(name) {
                        Some(shown) => self.values(value, shown, shape.at(name)),
                        None if is_whole => drop(gained.next()),
                        None => {
                            let is_member = match shape.core() {
                                Shape::Struct(all) | Shape::Enum(all) => {
                                    Some(all.iter().any(|member| member.name == name))
                                }
                                Shape::Map { .. } => Some(is_blank(value)),
                                _ => None,
                            };
                            self.note(Change::Lost, [value, &Value::Null], is_member);
                        }
                    }
                    self.path.pop_back();
                }
                for (name, value) in gained {
                    self.path.push_back(name.as_str());
                    self.note(Change::Gained, [&Value::Null, value], None);
                    self.path.pop_back();
                }
            }
            (Value::Array(said_items), Value::Array(shown_items)) => {
                let Some(pairs) = pairs(said_items, shown_items) else {
                    return self.note(Change::Altered, [said, shown], None);
                };
                for (index, shown) in pairs {
                    self.path.push_back(index);
                    self.values(&said_items[index], shown, shape.at_index(index));
                    self.path.pop_back();
                }
            }
            _ if let Some(change) = change(said, shown, shape) => {
                self.note(change, [said, shown], None);
            }
            _ => {}
        }
    }

    fn note(&mut self, change: Change, [said, shown]: [&'a Value; 2], is_member: Option<bool>) {
        let entry = self.found.entry((change, without_indices(&self.path)));
        entry.or_insert_with(|| Difference {
            change,
            path: self.path.clone(),
            said,
            shown,
            is_member,
        });
    }
}

/// The index of each said item that is not shown as it is, and the item shown for it.
///
/// Any list may be a set, so it may sort its items and drop blank or repeated ones.
fn pairs<'a>(said: &[Value], shown: &'a [Value]) -> Option<Vec<(usize, &'a Value)>> {
    let texts = |items: &[Value]| items.iter().map(Value::to_string).collect::<Vec<_>>();
    let (said_texts, shown_texts) = (texts(said), texts(shown));
    let only = |these: &[String], those: &[String]| {
        let those: BTreeSet<_> = those.iter().collect();
        (0..these.len()).filter(|&at| !those.contains(&these[at])).collect::<Vec<_>>()
    };
    let (mut missing, extra) = (only(&said_texts, &shown_texts), only(&shown_texts, &said_texts));
    if said.len() == shown.len() && missing.len() != extra.len() {
        return Some(shown.iter().enumerate().collect());
    }
    if missing.len() != extra.len() {
        let kept: BTreeSet<_> = shown.iter().filter_map(folded).collect();
        let is_kept =
            |item| is_blank(item) || folded(item).is_some_and(|item| kept.contains(&item));
        missing.retain(|&at| !is_kept(&said[at]));
        return (missing.is_empty() && shown.len() < said.len()).then(Vec::new);
    }
    Some(missing.into_iter().zip(extra.into_iter().map(|at| &shown[at])).collect())
}

/// How a value has changed, unless it is the same one in another spelling.
fn change(said: &Value, shown: &Value, shape: &Shape) -> Option<Change> {
    let is_numeric = said.is_number()
        || shown.is_number()
        || matches!(shape.scalar(), Some(Scalar::Decimal | Scalar::Float32 | Scalar::Float64));
    if let (Some(a), Some(b)) = (number(said), number(shown)) {
        // Text such as a phone number may gain or lose digits, but not be rounded.
        let float = |value: &Value| value.as_str()?.parse::<f64>().ok();
        let is_near = float(said).zip(float(shown)).is_some_and(|(a, b)| (a - b).abs() < 1.0);
        if is_numeric || is_near {
            return (a != b && !is_rounded(said, shown, shape)).then_some(Change::Altered);
        }
    }
    // `#[serde(other)]` reads every name that it does not know as one variant.
    let is_unknown =
        |name: &str| matches!(shape.core(), Shape::Enum(_)) && shape.member(name).is_none();
    Some(match (said, shown) {
        _ if is_blank(said) || is_alike(said, shown) => Change::Normalised,
        (Value::Bool(_), Value::Bool(_)) => Change::Altered,
        (Value::String(name), _) if is_unknown(name) => Change::Altered,
        _ if is_empty(shown) || shown == "" => Change::Altered,
        _ if said.is_number() || said.as_str().is_some_and(is_uuid) => Change::Converted,
        _ => Change::Normalised,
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

/// Whether `shown` is the float that is nearest to `said`, short of overflow and underflow.
fn is_rounded(said: &Value, shown: &Value, shape: &Shape) -> bool {
    let (Some(said), Some(shown)) = (said.as_f64(), shown.as_f64().filter(|_| shown.is_f64()))
    else {
        return false;
    };
    let may_be_narrow = shape.scalar() != Some(Scalar::Float64);
    said == shown || may_be_narrow && shown != 0.0 && said as f32 == shown as f32
}
