//! Rules that relate several options, or an option and the struct.
//!
//! Rules that need the key's real type are in the runtime; `expand::assertions` emits the calls.

mod key;

use encoded_id_core::key::MAX_PARTS;
use encoded_id_lock::declaration::{Notation, OptionFault, digest};
use syn::{Data, Fields};

use self::key::{pk, pk_hint};
use crate::attr::{EntityAttrs, Slot};
use crate::errors::Errors;
use crate::model::{EntityModel, FieldModel};

/// Which parts of a model are free of errors. The others hold stand-ins, so no compile-time checks
/// are emitted for them.
#[derive(Clone, Copy, Default)]
pub(crate) struct ValidParts {
    pub(crate) pk: bool,
    pub(crate) forms: bool,
}

pub(crate) fn check(entity: &EntityModel, errors: &mut Errors) -> ValidParts {
    let ident = &entity.input.ident;
    if !passes(errors, |errors| item_kind(entity, errors)) {
        return ValidParts::default();
    }
    if entity.attrs.span.is_none() {
        let pk = match entity.is_id_type() {
            true => String::new(),
            false if entity.is_marker() => "key = \"i64\", ".into(),
            false => format!("pk = \"{}\", ", pk_hint(entity)),
        };
        errors.under(
            ident,
            format!(
                "`{ident}` has no `#[entity]` attribute; add `#[entity({pk}name = \"{}\")]`",
                entity.likely_name()
            ),
        );
        return ValidParts::default();
    }
    guards(entity, errors);
    let pk = passes(errors, |errors| pk(entity, errors))
        && (!entity.pk_fields().is_empty() || !entity.has_rows())
        && !entity.attrs.key.is_invalid();
    if entity.attrs.ids_of.is_given() {
        ids_of(entity, errors);
        return ValidParts { pk: pk && entity.id_owner().is_some(), forms: false };
    }
    name(entity, errors);
    let attrs = &entity.attrs;
    let forms = !attrs.form.format.is_invalid()
        && passes(errors, |errors| forms(entity, errors))
        && !(attrs.max_key.is_invalid()
            || attrs.form.name.is_invalid()
            || attrs.form.options.values().any(Slot::is_invalid));
    ValidParts { pk, forms }
}

fn passes(errors: &mut Errors, rule: impl FnOnce(&mut Errors)) -> bool {
    let before = errors.count();
    rule(errors);
    errors.count() == before
}

fn item_kind(entity: &EntityModel, errors: &mut Errors) {
    const REMEDY: &str = "derive `Entity` on a struct with named fields";
    match &entity.input.data {
        Data::Struct(data) => match &data.fields {
            Fields::Named(_) => {}
            Fields::Unnamed(fields) if entity.is_id_type() => {
                let attrs = fields.unnamed.iter().flat_map(|field| &field.attrs);
                for attr in attrs.filter(|attr| attr.path().is_ident("entity")) {
                    errors.under(attr, "the key of an id type takes no options; put them on the struct");
                }
            }
            Fields::Unnamed(fields) if (1..=MAX_PARTS).contains(&fields.unnamed.len()) => errors.under(
                &entity.input.generics,
                "an id type cannot be generic; declare one for each entity",
            ),
            Fields::Unnamed(fields) => errors.under(
                fields,
                format!("an id type holds one key, or 2 to {MAX_PARTS} parts of one; give it that many fields, or {REMEDY}"),
            ),
            Fields::Unit => errors.under(
                &entity.input.ident,
                format!("a unit struct has no field for `pk` to name; {REMEDY}, or on an enum with no variants"),
            ),
        },
        Data::Enum(_) if entity.is_marker() => {}
        Data::Enum(data) => errors.under(
            data.enum_token,
            format!("an enum is not an entity; {REMEDY}, or `AnyId` on an enum of ids"),
        ),
        Data::Union(data) => {
            errors.under(data.union_token, format!("a union is not an entity; {REMEDY}"))
        }
    }
}

/// Refuses a mark that would have no effect, as its author would rely on it.
fn guards(entity: &EntityModel, errors: &mut Errors) {
    let EntityAttrs { read_only, no_filter, stored, .. } = &entity.attrs;
    for (mark, on_struct) in
        [("read_only", read_only), ("no_filter", no_filter), ("stored", stored)]
    {
        if let Some(span) = on_struct.name_span.filter(|_| !entity.has_rows()) {
            errors.at(span, format!("`{mark}` is for a struct with named fields; remove it"));
        }
    }
    for field @ FieldModel { attrs, serde, .. } in &entity.fields {
        let is_pk = entity.is_pk(field);
        let never_written = match serde.skip_read || serde.skip_write || serde.flatten {
            _ if is_pk => Some("a patch never changes the primary key"),
            true => Some("a patch never changes a field that serde skips or flattens"),
            false => None,
        };
        let never_filtered =
            (serde.skip_write && !is_pk).then_some("a filter never names a field that serde skips");
        let marks = [
            ("writable", &attrs.writable, "read_only", &attrs.read_only, read_only, never_written),
            (
                "filterable",
                &attrs.filterable,
                "no_filter",
                &attrs.no_filter,
                no_filter,
                never_filtered,
            ),
        ];
        for (opens, mark, closes, on_field, on_struct, never) in marks {
            let Some(span) = mark.name_span else { continue };
            let message = match never {
                Some(reason) => format!("{reason}; remove `{opens}`"),
                None if on_field.is_given() => {
                    format!("`{opens}` contradicts `{closes}`; remove one")
                }
                None if on_struct.is_given() => continue,
                None => format!(
                    "every field is {opens} already; to close the others, put `{closes}` on the \
                     struct"
                ),
            };
            errors.at(span, message);
        }
    }
}

fn ids_of(entity: &EntityModel, errors: &mut Errors) {
    let Some((owner, span)) = &entity.attrs.ids_of.value else { return };
    let message = match entity.id_owner() {
        Some(_) => return,
        None if !entity.has_rows() => {
            "`ids_of` is for a struct with named fields; give this type a `name`, or use the other \
             entity's id in its place"
        }
        None if owner.path.is_ident("Self") || owner.path.is_ident(&entity.input.ident) => {
            "`ids_of` names this struct; name another entity, or give this one a `name`"
        }
        None => "`ids_of` cannot depend on a type parameter or `Self`; name one entity",
    };
    errors.at(*span, message);
}

fn name(entity: &EntityModel, errors: &mut Errors) {
    let (ident, attrs) = (&entity.input.ident, &entity.attrs);
    let name = &entity.current().name;
    let actual = digest(name) as u32;
    match (attrs.zero_point.get(), attrs.form.name.span(), attrs.span) {
        _ if attrs.form.name.is_invalid() || attrs.zero_point.is_invalid() => {}
        (None, None, Some(span)) => errors.at(
            span,
            format!(
                "renaming `{ident}` would change its ids; add `name = \"{}\"` or `zero_point = {}`",
                entity.likely_name(),
                hex(actual)
            ),
        ),
        (Some(&pin), span, _) if pin != actual => {
            let fault = format!(
                "\"{name}\" has the zero-point {}, but {} is pinned",
                hex(actual),
                hex(pin)
            );
            let keep = match span {
                Some(_) => "restore the old name",
                None => "if the struct was renamed, add `name = \"...\"` with its old name",
            };
            let message = format!(
                "{fault}; {keep} to keep its ids, or change `zero_point` to give it new ones"
            );
            errors.at(span.unwrap_or(ident.span()), message);
        }
        _ => {}
    }
}

fn hex(zero_point: u32) -> String {
    format!("0x{:04x}_{:04x}", zero_point >> 16, zero_point & 0xffff)
}

fn forms(entity: &EntityModel, errors: &mut Errors) {
    for (index, (form, (attrs, span))) in entity.forms.iter().zip(entity.form_attrs()).enumerate() {
        for fault in attrs.given().faults(form) {
            let at = match fault {
                OptionFault::Foreign { option, .. } => attrs.options[option].name_span,
                OptionFault::Invalid { option, .. } | OptionFault::TooGreat { option, .. } => {
                    attrs.span(option).or(Some(span))
                }
                // These options were given with a bad value, which has been reported already.
                OptionFault::Missing { option, .. } if attrs.options.contains_key(option) => None,
                OptionFault::ColonInName if attrs.namespace.is_given() => None,
                OptionFault::Missing { .. } => attrs.format.span(),
                OptionFault::ColonInName => attrs.name.span(),
            };
            at.into_iter().for_each(|span| errors.at(span, fault.message(Notation::Attribute)));
        }
        let earlier = &entity.forms[..index];
        if earlier.iter().any(|other| form.repeats(other)) {
            errors.at(
                span,
                "this form is read already; give the `name`, `format` or option that the old ids \
                 had",
            );
        }
        if let Some(span) = attrs.rollback.name_span
            && earlier.iter().any(|other| other.rollback)
        {
            errors
                .at(span, "only one form can be rolled back to; remove `rollback` from the others");
        }
    }
}
