//! A form with its defaults filled in.

use std::collections::BTreeMap;
use std::string::String;

use super::secret::Secret;
use crate::format::FormatKind;
use crate::spec::{Label, Role};

#[derive(Clone, PartialEq, Eq)]
pub struct Form {
    pub name: String,
    pub namespace: String,
    pub format: FormatKind,
    pub options: BTreeMap<&'static str, Value>,
    pub rollback: bool,
    /// That of an `accept`, which narrows the entity's.
    pub max_key: Option<u64>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Value {
    Flag,
    Text(String),
    Integer(u64),
    Secret(Secret),
}

impl Form {
    /// Whether each reads the other's ids as the same keys, global ids aside.
    pub fn reads_like(&self, other: &Self) -> bool {
        let spec = self.format.spec();
        let same_label = match spec.label {
            Some(Label::Name) => self.name == other.name,
            Some(Label::Namespace) => self.namespace == other.namespace,
            None => true,
        };
        let mut meaningful = spec.options.iter().filter(|option| option.role != Role::Spelling);
        self.format == other.format
            && same_label
            && meaningful
                .all(|option| self.options.get(option.name) == other.options.get(option.name))
    }

    /// The index of the first of `forms` that reads like this one.
    pub fn reading(&self, forms: &[Self]) -> usize {
        forms.iter().position(|other| self.reads_like(other)).unwrap_or(forms.len())
    }

    /// Whether accepting this beside `other` would add nothing.
    pub fn repeats(&self, other: &Self) -> bool {
        self.reads_like(other) && self.namespace == other.namespace && self.options == other.options
    }
}
