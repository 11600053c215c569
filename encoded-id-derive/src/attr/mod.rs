//! Reads `#[entity(...)]`. Rules that relate several options are in `check`.

mod item;
pub(crate) mod serde;
mod slot;

use proc_macro2::Span;
use syn::{Attribute, Path};

use self::item::{Item, Value, items, split};
pub(crate) use self::slot::Slot;
use crate::case::Case;
use crate::errors::{Errors, choose, closest};
use crate::key::KeyType;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Xor,
    Sealed,
    Base64Url,
    Global,
    Raw,
}

impl Format {
    const NAMED: &[(&str, Self)] = &[
        ("xor", Self::Xor),
        ("sealed", Self::Sealed),
        ("base64url", Self::Base64Url),
        ("global", Self::Global),
        ("raw", Self::Raw),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }
}

const ENTITY: &[&str] = &[
    "pk",
    "name",
    "zero_point",
    "key",
    "format",
    "padded",
    "prefix",
    "namespace",
    "url_safe",
    "max_key",
    "accept",
    "expose_key",
    "columns",
    "crate",
];
const ACCEPT: &[&str] =
    &["name", "format", "padded", "prefix", "namespace", "url_safe", "rollback"];
const FIELD: &[&str] = &["column", "read_only", "no_filter", "visible"];

#[derive(Default)]
pub(crate) struct EntityAttrs {
    /// The name of the first `#[entity]`, if there is one.
    pub(crate) span: Option<Span>,
    pub(crate) pk: Slot<String>,
    pub(crate) zero_point: Slot<u32>,
    pub(crate) key: Slot<KeyType>,
    pub(crate) max_key: Slot<u64>,
    pub(crate) expose_key: Slot<()>,
    pub(crate) columns: Slot<Case>,
    pub(crate) krate: Slot<Path>,
    pub(crate) form: FormAttrs,
    pub(crate) accept: Vec<(FormAttrs, Span)>,
}

/// The options that the entity and each `accept(...)` have in common.
#[derive(Default)]
pub(crate) struct FormAttrs {
    pub(crate) name: Slot<String>,
    pub(crate) format: Slot<Format>,
    pub(crate) padded: Slot<()>,
    pub(crate) prefix: Slot<String>,
    pub(crate) namespace: Slot<String>,
    pub(crate) url_safe: Slot<()>,
    pub(crate) rollback: Slot<()>,
}

#[derive(Default)]
pub(crate) struct FieldAttrs {
    pub(crate) column: Slot<String>,
    pub(crate) read_only: Slot<()>,
    pub(crate) no_filter: Slot<()>,
    pub(crate) visible: Slot<()>,
}

impl EntityAttrs {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let first =
            attrs.iter().find_map(|attr| attr.path().get_ident().filter(|name| *name == "entity"));
        let mut this = Self { span: first.map(syn::Ident::span), ..Self::default() };
        for item in &known(items(attrs, "entity", errors), ENTITY, errors) {
            match item.name.as_str() {
                "pk" => this.pk.set(item, item.text(), errors),
                "zero_point" => this.zero_point.set(item, item.integer("0x..."), errors),
                "key" => this.key.set(item, item.one_of(KeyType::NAMED), errors),
                "max_key" => this.max_key.set(item, item.integer("16_777_215"), errors),
                "expose_key" => this.expose_key.set(item, item.flag(), errors),
                "columns" => this.columns.set(item, item.one_of(Case::NAMED), errors),
                "crate" => this.krate.set(item, item.absolute_path(), errors),
                "accept" => this.accept.extend(FormAttrs::accept(item, errors)),
                _ => this.form.set(item, errors),
            }
        }
        this
    }
}

impl FormAttrs {
    fn accept(item: &Item, errors: &mut Errors) -> Option<(Self, Span)> {
        let Value::List(tokens) = &item.value else {
            errors.at(
                item.span,
                "`accept` takes options; write `accept(name = \"...\")` or `accept(format = \
                 \"...\")`",
            );
            return None;
        };
        let before = errors.count();
        let mut form = Self::default();
        for item in &known(split(tokens.clone(), errors), ACCEPT, errors) {
            form.set(item, errors);
        }
        // Half of a form would only be the cause of more errors.
        (errors.count() == before).then_some((form, item.span))
    }

    fn set(&mut self, item: &Item, errors: &mut Errors) {
        match item.name.as_str() {
            "name" => self.name.set(item, item.text(), errors),
            "format" => self.format.set(item, item.one_of(Format::NAMED), errors),
            "padded" => self.padded.set(item, item.flag(), errors),
            "prefix" => {
                let prefix = item.text_where(is_prefix, "use 1 to 16 of `a-z0-9`, a letter first");
                self.prefix.set(item, prefix, errors);
            }
            "namespace" => {
                let namespace =
                    item.text_where(is_namespace, "remove the colon, which ends a namespace");
                self.namespace.set(item, namespace, errors);
            }
            "url_safe" => self.url_safe.set(item, item.flag(), errors),
            _ => self.rollback.set(item, item.flag(), errors),
        }
    }
}

impl FieldAttrs {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        for item in &known(items(attrs, "entity", errors), FIELD, errors) {
            match item.name.as_str() {
                "column" => this.column.set(item, item.text(), errors),
                "no_filter" => this.no_filter.set(item, item.flag(), errors),
                "visible" => this.visible.set(item, item.flag(), errors),
                _ => this.read_only.set(item, item.flag(), errors),
            }
        }
        this
    }
}

/// The one option of an `AnyId` enum.
pub(crate) fn crate_path(attrs: &[Attribute], errors: &mut Errors) -> Slot<Path> {
    let mut krate = Slot::default();
    for item in &known(items(attrs, "entity", errors), &["crate"], errors) {
        krate.set(item, item.absolute_path(), errors);
    }
    krate
}

/// Reports the options that are not `valid`. A near miss then stands in for the option it meant.
fn known(mut items: Vec<Item>, valid: &[&str], errors: &mut Errors) -> Vec<Item> {
    let given: Vec<_> = items.iter().map(|item| item.name.clone()).collect();
    items.retain_mut(|item| {
        let name = item.name.as_str();
        if valid.contains(&name) {
            return true;
        }
        let homes =
            [(ENTITY, "on the struct"), (ACCEPT, "inside `accept(...)`"), (FIELD, "on a field")];
        if let Some((_, home)) = homes.iter().find(|(options, _)| options.contains(&name)) {
            errors.at(item.span, format!("`{name}` does not belong here; put it {home}"));
            return false;
        }
        errors.at(item.span, format!("unknown option `{name}`; {}", choose(name, valid)));
        let meant = closest(name, valid).map(|index| valid[index].to_owned());
        meant.filter(|meant| !given.contains(meant)).map(|meant| item.name = meant).is_some()
    });
    items
}

fn is_prefix(text: &str) -> bool {
    text.len() <= 16
        && text.starts_with(|c: char| c.is_ascii_lowercase())
        && text.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit())
}

pub(crate) fn is_namespace(text: &str) -> bool {
    !text.contains(':')
}
