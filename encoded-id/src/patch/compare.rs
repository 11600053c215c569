//! Where a field reads back differently from what a patch said.

use std::collections::BTreeMap;
use std::string::{String, ToString};
use std::vec::Vec;

use json_patch::jsonptr::PointerBuf;
use serde_json::Value;

use crate::fields::decimal::Decimal;
use crate::fields::scout::Order;
use crate::fields::{Scalar, Shape};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    /// A member that was said is not there.
    Lost,
    /// A member that was not said is there.
    Gained,
    /// Another value, which could be the same one in its type's own spelling.
    Respelled,
    Altered,
}

pub(super) struct Difference<'a> {
    pub(super) kind: Kind,
    /// Where it is in what was said.
    pub(super) path: PointerBuf,
    pub(super) said: &'a Value,
    pub(super) shown: &'a Value,
}

/// The differences under `path`. Of those that differ only in list indices, the first stands for all.
pub(super) fn differences<'a>(
    said: &'a Value,
    shown: &'a Value,
    shape: &Shape,
    path: PointerBuf,
    has_random_order: bool,
) -> impl Iterator<Item = Difference<'a>> + use<'a> {
    let mut comparison =
        Comparison { path, names: Vec::new(), has_random_order, found: BTreeMap::new() };
    comparison.values(said, shown, shape);
    comparison.found.into_values()
}

struct Comparison<'a> {
    path: PointerBuf,
    /// The path without its indices.
    names: Vec<&'a str>,
    has_random_order: bool,
    found: BTreeMap<(Kind, Vec<&'a str>), Difference<'a>>,
}

impl<'a> Comparison<'a> {
    fn values(&mut self, said: &'a Value, shown: &'a Value, shape: &Shape) {
        match (said, shown) {
            _ if said == shown => {}
            (Value::Object(said), Value::Object(shown)) => {
                let gained = shown.keys().filter(|name| !said.contains_key(*name));
                for name in said.keys().chain(gained) {
                    self.names.push(name);
                    self.path.push_back(name.as_str());
                    match (said.get(name), shown.get(name)) {
                        (Some(said), Some(shown)) => self.values(said, shown, shape.at(name)),
                        (Some(said), None) => self.note(Kind::Lost, said, &Value::Null),
                        (None, shown) => {
                            self.note(Kind::Gained, &Value::Null, shown.unwrap_or(&Value::Null))
                        }
                    }
                    self.path.pop_back();
                    self.names.pop();
                }
            }
            (Value::Array(said_items), Value::Array(shown_items)) => {
                let Some(pairs) = self.pairs(said_items, shown_items, shape) else {
                    return self.note(Kind::Altered, said, shown);
                };
                for (index, shown) in pairs {
                    self.path.push_back(index);
                    let shape = shape.item().unwrap_or_else(|| shape.at(&index.to_string()));
                    self.values(&said_items[index], shown, shape);
                    self.path.pop_back();
                }
            }
            (Value::Null, _) | (_, Value::Null) | (Value::Bool(_), Value::Bool(_)) => {
                self.note(Kind::Altered, said, shown);
            }
            _ => match (number(said), number(shown)) {
                (Some(a), Some(b)) if a == b || is_rounded(said, shown, shape) => {}
                (Some(_), Some(_)) => self.note(Kind::Altered, said, shown),
                _ => self.note(Kind::Respelled, said, shown),
            },
        }
    }

    /// The index of each said item that is still to be compared, and the item shown for it.
    fn pairs(
        &self,
        said: &[Value],
        shown: &'a [Value],
        shape: &Shape,
    ) -> Option<Vec<(usize, &'a Value)>> {
        let is_set = match shape.core() {
            Shape::List(_, order) => *order != Order::Kept,
            Shape::Ids | Shape::Unseen => self.has_random_order,
            _ => false,
        };
        if !is_set {
            return (said.len() == shown.len()).then(|| shown.iter().enumerate().collect());
        }
        let texts = |items: &[Value]| -> BTreeMap<String, usize> {
            items.iter().map(Value::to_string).zip(0..).collect()
        };
        let only = |these: &BTreeMap<String, usize>,
                    those: &BTreeMap<String, usize>|
         -> Vec<usize> {
            these.iter().filter(|(text, _)| !those.contains_key(*text)).map(|(_, at)| *at).collect()
        };
        let (said, listed) = (texts(said), texts(shown));
        let (missing, extra) = (only(&said, &listed), only(&listed, &said));
        let extra = extra.into_iter().map(|at| &shown[at]);
        (missing.len() == extra.len()).then(|| missing.into_iter().zip(extra).collect())
    }

    fn note(&mut self, kind: Kind, said: &'a Value, shown: &'a Value) {
        let entry = self.found.entry((kind, self.names.clone()));
        entry.or_insert_with(|| Difference { kind, path: self.path.clone(), said, shown });
    }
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
