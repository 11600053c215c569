//! One spelling for each form, so that forms are compared by the ids that they give.

use std::collections::BTreeMap;

use encoded_id_core::format::{FormatKind, hashids, sqids};
use encoded_id_core::spec::Label;

use super::form::{DeclaredForm, OptionValue};

/// Two forms give the same ids if these are equal.
#[derive(PartialEq)]
pub(crate) struct NormalForm<'a> {
    format: FormatKind,
    /// `None` if the ids do not depend on it.
    name: Option<&'a str>,
    fixed_text: Option<FixedText>,
    separators: Vec<&'a str>,
    options: BTreeMap<&'static str, OptionValue>,
}

/// What every id has around its key, be it written as a prefix, a namespace or a template.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FixedText {
    /// Whether the whole id is then put in base64.
    pub(crate) is_base64: bool,
    pub(crate) before: String,
    pub(crate) after: String,
}

impl DeclaredForm {
    pub(crate) fn normal(&self) -> NormalForm<'_> {
        let spec = self.format.spec();
        let mut options = self.options.clone();
        options.retain(|&name, _| {
            !["prefix", "separator", "template"].contains(&name)
                && spec.option(name).is_some_and(|option| option.role.changes_ids())
        });
        let (alphabet, seps) = (self.text("alphabet"), self.text("seps"));
        let mut set = |name, text| options.insert(name, OptionValue::Text(text));
        let shortest = if self.format == FormatKind::Hashids {
            let (separators, others) = hashids::separators_and_others(alphabet, seps);
            set("seps", separators.map(char::from).collect());
            set("alphabet", others.map(char::from).collect());
            hashids::shortest(alphabet, seps, self.integer("lead"))
        } else if self.format == FormatKind::Sqids {
            set("alphabet", alphabet.unwrap_or(sqids::DEFAULT_ALPHABET).into());
            sqids::SHORTEST
        } else {
            0
        };
        if self.integer("min_length").is_some_and(|len| len <= shortest as u64) {
            options.remove("min_length");
        }
        let name = (spec.label == Some(Label::Name)).then_some(&*self.name);
        NormalForm {
            format: self.format,
            name,
            fixed_text: self.fixed_text(),
            separators: self.separators(),
            options,
        }
    }

    /// What a template has between the parts of a tuple. Empty for colons, as without a template.
    pub(crate) fn separators(&self) -> Vec<&str> {
        let mut between: Vec<_> = self.template().unwrap_or_default().split("{}").skip(1).collect();
        between.pop();
        if between.iter().all(|text| *text == ":") { Vec::new() } else { between }
    }

    /// That of the form's ids, if they have any.
    pub(crate) fn fixed_text(&self) -> Option<FixedText> {
        if self.template().is_some() || self.format == FormatKind::Global {
            return Some(self.global_fixed_text());
        }
        let before = [self.text("prefix")?, self.text("separator").unwrap_or("_")].concat();
        Some(FixedText { is_base64: false, before, after: String::new() })
    }

    /// That of the form's global ids.
    pub(crate) fn global_fixed_text(&self) -> FixedText {
        let pieces = self.template().map(|template| template.split("{}"));
        match pieces.and_then(|mut pieces| pieces.next().zip(pieces.last())) {
            Some((before, after)) => FixedText {
                is_base64: self.format == FormatKind::Global,
                before: before.into(),
                after: after.into(),
            },
            None => {
                let before = format!("{}:", self.namespace);
                FixedText { is_base64: true, before, after: String::new() }
            }
        }
    }
}
