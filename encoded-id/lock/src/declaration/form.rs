//! A form with its defaults filled in.

use std::collections::BTreeMap;

use encoded_id_core::format::{FormatKind, TEMPLATE};
use encoded_id_core::spec::{OptionKind, OptionRole};

use super::salt::Salt;

#[derive(Clone, PartialEq, Eq)]
pub struct DeclaredForm {
    pub name: String,
    pub namespace: String,
    pub format: FormatKind,
    pub options: BTreeMap<&'static str, OptionValue>,
    pub rollback: bool,
    /// The `max_key` of an `accept`, which narrows the entity's key range.
    pub max_key: Option<u64>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum OptionValue {
    Flag,
    Text(String),
    Integer(u64),
    Salt(Salt),
}

impl DeclaredForm {
    pub fn text(&self, option: &str) -> Option<&str> {
        if let Some(OptionValue::Text(text)) = self.options.get(option) { Some(text) } else { None }
    }

    pub(super) fn integer(&self, option: &str) -> Option<u64> {
        if let Some(&OptionValue::Integer(value)) = self.options.get(option) {
            Some(value)
        } else {
            None
        }
    }

    /// The `template` option. With a template, ids depend on neither name nor namespace, and each
    /// id is also its own global id.
    pub fn template(&self) -> Option<&str> {
        self.text(TEMPLATE.name)
    }

    /// Drops options that are set to their default, so that spelling one out gives an equal form.
    pub(super) fn without_defaults(mut self) -> Self {
        for option in self.format.spec().options {
            if let OptionKind::Adjustment { default, .. } = option.kind
                && self.text(option.name) == Some(default)
            {
                self.options.remove(option.name);
            }
        }
        self
    }

    /// The form with its salt as plain text, which a `Line` then writes in full and not as a hash.
    #[must_use]
    pub fn with_plain_salt(mut self) -> Self {
        for value in self.options.values_mut() {
            if let OptionValue::Salt(Salt { text: Some(text), .. }) = value {
                *value = OptionValue::Text(std::mem::take(text));
            }
        }
        self
    }

    /// Whether this form reads every id that `other` reads, as the same key. Ignores global ids.
    pub fn reads_all_of(&self, other: &Self) -> bool {
        let mut lenient =
            self.format.spec().options.iter().filter(|option| option.role == OptionRole::Leniency);
        self.reads_like(other)
            && lenient.all(|option| {
                self.options.contains_key(option.name) || !other.options.contains_key(option.name)
            })
    }

    /// Whether each form reads the ids that the other writes, as the same keys. Ignores global ids.
    pub fn reads_like(&self, other: &Self) -> bool {
        self == other || self.normal() == other.normal()
    }

    /// The group number for `Form::group`: the index of the first of `forms` that reads like this
    /// one.
    pub fn group(&self, forms: &[Self]) -> usize {
        forms.iter().position(|other| self.reads_like(other)).unwrap_or(forms.len())
    }

    /// Whether accepting this beside `other` would add nothing.
    pub fn repeats(&self, other: &Self) -> bool {
        self.reads_like(other) && self.namespace == other.namespace && self.options == other.options
    }
}
