//! Reads `#[entity(...)]`. Rules that relate several options are in `check`.

mod item;
mod key;
pub(crate) mod serde;
mod slot;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use encoded_id_core::format::FormatKind;
use encoded_id_core::spec::{FormatOption, OptionKind};
use encoded_id_lock::declaration::{self, FormOptions, OptionValue, Salt};
use proc_macro2::Span;
use syn::{Attribute, Path, TypePath};

use self::item::{Item, ItemValue, items, split};
pub(crate) use self::slot::Slot;
use crate::case::Case;
use crate::errors::{Errors, choose, closest};
use crate::key::WrittenPart;

/// Where an option may stand.
#[derive(Clone, Copy)]
enum OptionScope {
    Entity,
    Accept,
    Field,
    AnyId,
}

impl OptionScope {
    fn options(self) -> &'static [&'static str] {
        fn around_form(before: &[&'static str], after: &[&'static str]) -> Vec<&'static str> {
            let form = declaration::options().map(|option| option.name).chain(["namespace"]);
            before.iter().copied().chain(form).chain(after.iter().copied()).collect()
        }
        static ENTITY: LazyLock<Vec<&str>> = LazyLock::new(|| {
            let after = [
                "max_key",
                "accept",
                "expose_key",
                "strict",
                "locked",
                "ids_of",
                "columns",
                "read_only",
                "no_filter",
                "stored",
                "crate",
            ];
            around_form(&["pk", "name", "zero_point", "key", "format"], &after)
        });
        static ACCEPT: LazyLock<Vec<&str>> =
            LazyLock::new(|| around_form(&["name", "format"], &["max_key", "rollback"]));
        match self {
            Self::Entity => &ENTITY,
            Self::Accept => &ACCEPT,
            Self::Field => &[
                "column",
                "read_only",
                "writable",
                "no_filter",
                "filterable",
                "visible",
                "stored",
                "expose_key",
            ],
            Self::AnyId => &["public_ids", "crate"],
        }
    }
}

#[derive(Default)]
pub(crate) struct EntityAttrs {
    /// The span of the word `entity` in the first `#[entity]`, if there is one.
    pub(crate) span: Option<Span>,
    pub(crate) pk: Slot<Vec<String>>,
    pub(crate) ids_of: Slot<TypePath>,
    pub(crate) zero_point: Slot<u32>,
    pub(crate) key: Slot<Vec<WrittenPart>>,
    pub(crate) max_key: Slot<u64>,
    pub(crate) expose_key: Slot<()>,
    pub(crate) strict: Slot<()>,
    pub(crate) locked: Slot<()>,
    pub(crate) columns: Slot<Case>,
    pub(crate) read_only: Slot<()>,
    pub(crate) no_filter: Slot<()>,
    pub(crate) stored: Slot<()>,
    pub(crate) krate: Slot<Path>,
    pub(crate) form: FormAttrs,
    pub(crate) accept: Vec<(FormAttrs, Span)>,
}

/// The options that the entity and each `accept(...)` have in common.
#[derive(Default)]
pub(crate) struct FormAttrs {
    pub(crate) name: Slot<String>,
    pub(crate) format: Slot<FormatKind>,
    pub(crate) namespace: Slot<String>,
    /// The options of formats, such as `prefix` and `salt`.
    pub(crate) options: BTreeMap<&'static str, Slot<OptionValue>>,
    pub(crate) rollback: Slot<()>,
    /// Set only in an `accept`. The entity's own `max_key` applies to all its forms, and is in
    /// `EntityAttrs`.
    pub(crate) max_key: Slot<u64>,
}

#[derive(Default)]
pub(crate) struct FieldAttrs {
    pub(crate) column: Slot<String>,
    pub(crate) read_only: Slot<()>,
    pub(crate) writable: Slot<()>,
    pub(crate) no_filter: Slot<()>,
    pub(crate) filterable: Slot<()>,
    pub(crate) visible: Slot<()>,
    pub(crate) stored: Slot<()>,
    pub(crate) expose_key: Slot<()>,
}

impl EntityAttrs {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let first =
            attrs.iter().find_map(|attr| attr.path().get_ident().filter(|name| *name == "entity"));
        let mut this = Self { span: first.map(syn::Ident::span), ..Self::default() };
        let mut items = keep_valid(items(attrs, "entity", errors), OptionScope::Entity, errors);
        if items.iter().any(|item| item.name == "ids_of") {
            refuse_own_ids(&mut items, errors);
        }
        for item in &items {
            match item.name.as_str() {
                "pk" => this.set_pk(item, errors),
                "ids_of" => this.ids_of.set(item, item.type_path(), errors),
                "zero_point" => this.zero_point.set(item, item.integer("0x..."), errors),
                "key" => this.key.set(item, item.key_type(), errors),
                "max_key" => this.max_key.set(item, item.integer("16_777_215"), errors),
                "expose_key" => this.expose_key.set(item, item.flag(), errors),
                "strict" => this.strict.set(item, item.flag(), errors),
                "locked" => this.locked.set(item, item.flag(), errors),
                "columns" => {
                    this.columns.set(item, item.one_of(Case::NAMED.iter().copied()), errors)
                }
                "read_only" => this.read_only.set(item, item.flag(), errors),
                "no_filter" => this.no_filter.set(item, item.flag(), errors),
                "stored" => this.stored.set(item, item.flag(), errors),
                "crate" => this.krate.set(item, item.absolute_path(), errors),
                "accept" => this.accept.extend(FormAttrs::accept(item, errors)),
                _ => this.form.set(item, errors),
            }
        }
        this
    }

    fn set_pk(&mut self, item: &Item, errors: &mut Errors) {
        match (self.pk.get(), item.field_names()) {
            (Some(earlier), Ok((names, _))) if *earlier != names => {
                errors.at(item.span, key::SEVERAL_FIELDS)
            }
            (_, names) => self.pk.set(item, names, errors),
        }
    }
}

impl FormAttrs {
    fn accept(item: &Item, errors: &mut Errors) -> Option<(Self, Span)> {
        let ItemValue::List(tokens) = &item.value else {
            errors.at(
                item.span,
                "`accept` takes options; write `accept(name = \"...\")` or `accept(format = \
                 \"...\")`",
            );
            return None;
        };
        let before = errors.count();
        let mut form = Self::default();
        for item in &keep_valid(split(tokens.clone(), errors), OptionScope::Accept, errors) {
            form.set(item, errors);
        }
        // An `accept` with an error is dropped, as the rest of it would only cause more errors.
        (errors.count() == before).then_some((form, item.span))
    }

    fn set(&mut self, item: &Item, errors: &mut Errors) {
        match item.name.as_str() {
            "name" => self.name.set(item, item.text(), errors),
            "format" => {
                let formats = FormatKind::ALL.iter().map(|&format| (format.spec().name, format));
                self.format.set(item, item.one_of(formats), errors);
            }
            "max_key" => self.max_key.set(item, item.integer("16_777_215"), errors),
            "namespace" => self.namespace.set(item, item.text(), errors),
            name => match declaration::options().find(|option| option.name == name) {
                Some(option) => self.set_format_option(option, item, errors),
                None => self.rollback.set(item, item.flag(), errors),
            },
        }
    }

    fn set_format_option(&mut self, option: &FormatOption, item: &Item, errors: &mut Errors) {
        let value = match option.kind {
            OptionKind::Flag => item.flag().map(|((), span)| (OptionValue::Flag, span)),
            OptionKind::Integer(_) => {
                item.integer("8").map(|(value, span)| (OptionValue::Integer(value), span))
            }
            OptionKind::Salt => {
                item.text().map(|(text, span)| (OptionValue::Salt(Salt::new(text)), span))
            }
            OptionKind::Adjustment { .. } => {
                item.text_or_empty().map(|(text, span)| (OptionValue::Text(text), span))
            }
            OptionKind::Text(_) => item.text().map(|(text, span)| (OptionValue::Text(text), span)),
        };
        self.options.entry(option.name).or_default().set(item, value, errors);
    }

    /// The options, without those that have a bad value.
    pub(crate) fn given(&self) -> FormOptions {
        let options =
            self.options.iter().filter_map(|(&name, slot)| Some((name, slot.get()?.clone())));
        FormOptions {
            name: self.name.get().cloned(),
            namespace: self.namespace.get().cloned(),
            format: self.format.get().copied(),
            options: options.collect(),
            rollback: self.rollback.is_given(),
            max_key: self.max_key.get().copied(),
        }
    }

    /// Where the value of this option is, if it is given.
    pub(crate) fn span(&self, option: &str) -> Option<Span> {
        match option {
            "name" => self.name.span(),
            "format" => self.format.span(),
            "namespace" => self.namespace.span(),
            _ => self.options.get(option)?.span(),
        }
    }
}

impl FieldAttrs {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        for item in &keep_valid(items(attrs, "entity", errors), OptionScope::Field, errors) {
            match item.name.as_str() {
                "column" => this.column.set(item, item.text(), errors),
                "no_filter" => this.no_filter.set(item, item.flag(), errors),
                "filterable" => this.filterable.set(item, item.flag(), errors),
                "writable" => this.writable.set(item, item.flag(), errors),
                "expose_key" => this.expose_key.set(item, item.flag(), errors),
                "stored" => this.stored.set(item, item.flag(), errors),
                "visible" => this.visible.set(item, item.flag(), errors),
                _ => this.read_only.set(item, item.flag(), errors),
            }
        }
        this
    }
}

/// Reports and removes the options that define ids, which a struct with `ids_of` may not have.
fn refuse_own_ids(items: &mut Vec<Item>, errors: &mut Errors) {
    const OF_THE_STRUCT: &[&str] = &[
        "pk",
        "ids_of",
        "expose_key",
        "strict",
        "columns",
        "read_only",
        "no_filter",
        "stored",
        "crate",
    ];
    for Item { name, span, .. } in
        items.extract_if(.., |item| !OF_THE_STRUCT.contains(&&*item.name))
    {
        let message = format!(
            "`{name}` does not go with `ids_of`, as that entity defines the ids; give it there"
        );
        errors.at(span, message);
    }
}

#[derive(Default)]
pub(crate) struct AnyIdAttrs {
    pub(crate) public_ids: Slot<()>,
    pub(crate) krate: Slot<Path>,
}

impl AnyIdAttrs {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        for item in &keep_valid(items(attrs, "entity", errors), OptionScope::AnyId, errors) {
            match item.name.as_str() {
                "public_ids" => this.public_ids.set(item, item.flag(), errors),
                _ => this.krate.set(item, item.absolute_path(), errors),
            }
        }
        this
    }
}

/// Reports and removes the options that are not valid in `scope`. A likely typo is reported too,
/// but is kept as the option that it meant.
fn keep_valid(mut items: Vec<Item>, scope: OptionScope, errors: &mut Errors) -> Vec<Item> {
    let valid = scope.options();
    let given: Vec<_> = items.iter().map(|item| item.name.clone()).collect();
    items.retain_mut(|item| {
        let name = item.name.as_str();
        if valid.contains(&name) {
            return true;
        }
        let scopes = [
            (OptionScope::Entity, "on the struct"),
            (OptionScope::Accept, "inside `accept(...)`"),
            (OptionScope::Field, "on a field"),
            (OptionScope::AnyId, "on an `AnyId` enum"),
        ];
        if let Some((_, place)) = scopes.iter().find(|(scope, _)| scope.options().contains(&name)) {
            errors.at(item.span, format!("`{name}` does not belong here; put it {place}"));
            return false;
        }
        errors.at(item.span, format!("unknown option `{name}`; {}", choose(name, valid)));
        let meant = closest(name, valid).map(|index| valid[index].to_owned());
        meant.filter(|meant| !given.contains(meant)).map(|meant| item.name = meant).is_some()
    });
    items
}
