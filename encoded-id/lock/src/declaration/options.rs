//! A form as it is written, and the rules for writing one.

use std::collections::BTreeMap;

use encoded_id_core::format::FormatKind;
use encoded_id_core::spec::{FormatOption, Label, OptionKind, OptionRole};

use super::form::{DeclaredForm, OptionValue};

/// The options of all formats, each name once. Formats that share a name give it the same kind.
pub fn options() -> impl Iterator<Item = &'static FormatOption> {
    let all = || FormatKind::ALL.iter().flat_map(|format| format.spec().options);
    let is_first = move |&(index, option): &(usize, &FormatOption)| {
        all().take(index).all(|earlier| earlier.name != option.name)
    };
    all().enumerate().filter(is_first).map(|(_, option)| option)
}

#[derive(Clone, Default)]
pub struct FormOptions {
    pub name: Option<String>,
    pub namespace: Option<String>,
    pub format: Option<FormatKind>,
    pub options: BTreeMap<&'static str, OptionValue>,
    pub rollback: bool,
    pub max_key: Option<u64>,
}

impl FormOptions {
    /// Fills in the defaults for the entity's current form.
    pub fn current(&self, default_name: &str) -> DeclaredForm {
        self.fill(default_name, FormatKind::Xor).without_defaults()
    }

    /// Fills in the defaults for an `accept`, from the entity's options and its `current` form.
    pub fn accepted(&self, entity: &Self, current: &DeclaredForm) -> DeclaredForm {
        let mut form = self.fill(&current.name, current.format);
        if self.format.is_none() {
            for (name, value) in &current.options {
                form.options.entry(name).or_insert_with(|| value.clone());
            }
        }
        // A `global` id holds the namespace and not the name, so there `accept(name = "Old")` means
        // the old namespace.
        let renames_namespace =
            form.format.spec().label == Some(Label::Namespace) && self.name.is_some();
        if entity.namespace.is_some() && self.namespace.is_none() && !renames_namespace {
            form.namespace.clone_from(&current.namespace);
        }
        form.without_defaults()
    }

    fn fill(&self, name: &str, format: FormatKind) -> DeclaredForm {
        let name = self.name.as_deref().unwrap_or(name);
        DeclaredForm {
            name: name.into(),
            namespace: self.namespace.as_deref().unwrap_or(name).into(),
            format: self.format.unwrap_or(format),
            options: self.options.clone(),
            rollback: self.rollback,
            max_key: self.max_key,
        }
    }

    /// The mistakes in these options. `form` is the form that was made from them.
    pub fn faults(&self, form: &DeclaredForm) -> Vec<OptionFault> {
        let (spec, mut faults) = (form.format.spec(), Vec::new());
        for (&option, value) in &self.options {
            match (spec.option(option).map(|known| known.kind), value) {
                (None, _) => faults.push(OptionFault::Foreign { option, format: form.format }),
                (Some(OptionKind::Text(rule)), OptionValue::Text(text)) => {
                    faults.extend(
                        rule(text).err().map(|remedy| OptionFault::Invalid { option, remedy }),
                    );
                }
                (Some(OptionKind::Integer(max)), &OptionValue::Integer(value)) if value > max => {
                    faults.push(OptionFault::TooGreat { option, max });
                }
                _ => {}
            }
        }
        // Both values come from `form`, as an `accept` may give one and inherit the other.
        for &FormatOption { name: option, kind, .. } in spec.options {
            if let OptionKind::Adjustment { of, rule, .. } = kind
                && [option, of].iter().any(|name| self.options.contains_key(name))
                && let Some(Err(remedy)) = form.text(option).map(|text| rule(text, form.text(of)))
            {
                faults.push(OptionFault::Invalid { option, remedy });
            }
        }
        for option in spec.options.iter().filter(|option| !self.options.contains_key(option.name)) {
            if let (OptionRole::Required(reason), Some(_)) = (option.role, self.format) {
                faults.push(OptionFault::Missing { option: option.name, reason });
            }
        }
        match (form.namespace.contains(':'), &self.namespace, &self.name) {
            (true, Some(_), _) => faults.push(OptionFault::Invalid {
                option: "namespace",
                remedy: "remove the colon, which ends a namespace",
            }),
            (true, None, Some(_)) => faults.push(OptionFault::ColonInName),
            _ => {}
        }
        faults
    }
}

pub enum OptionFault {
    /// The option is not one of this format's.
    Foreign {
        option: &'static str,
        format: FormatKind,
    },
    Invalid {
        option: &'static str,
        remedy: &'static str,
    },
    Missing {
        option: &'static str,
        reason: &'static str,
    },
    TooGreat {
        option: &'static str,
        max: u64,
    },
    ColonInName,
}

/// How options are written where a fault was found.
#[derive(Clone, Copy)]
pub enum Notation {
    Attribute,
    Flags,
}

impl Notation {
    fn name(self, option: &str) -> String {
        match self {
            Self::Attribute => format!("`{option}`"),
            Self::Flags => format!("`--{}`", option.replace('_', "-")),
        }
    }

    fn setting(self, option: &str, value: &str) -> String {
        match self {
            Self::Attribute => format!("`{option} = \"{value}\"`"),
            Self::Flags => format!("`--{} {value}`", option.replace('_', "-")),
        }
    }
}

impl OptionFault {
    pub fn message(&self, notation: Notation) -> String {
        match *self {
            Self::Foreign { option, format } => {
                let owners = FormatKind::ALL.iter().map(|format| format.spec());
                let owners: Vec<_> = owners
                    .filter(|spec| spec.option(option).is_some())
                    .map(|spec| spec.name)
                    .collect();
                format!(
                    "{} is an option of `{}`, not of `{format}`; remove it, or say {}",
                    notation.name(option),
                    owners.join("`, `"),
                    notation.setting("format", owners.first().unwrap_or(&"...")),
                )
            }
            Self::Invalid { option, remedy } => {
                format!("invalid {}; {remedy}", notation.name(option))
            }
            Self::TooGreat { option, max } => {
                format!("invalid {}; use {max} or less", notation.name(option))
            }
            Self::Missing { option, reason } => {
                format!("{reason}; add {}", notation.setting(option, "..."))
            }
            Self::ColonInName => format!(
                "the name is also the namespace of global ids, which cannot hold a colon; add {}",
                notation.setting("namespace", "...")
            ),
        }
    }
}
