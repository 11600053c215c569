//! Rules that relate several options, or an option and the struct.
//!
//! Rules that need the key's real type are in the runtime; `expand::assertions` emits the calls.

use encoded_id_lock::declaration::{Notation, OptionFault, digest};
use quote::ToTokens;
use syn::{Data, Fields, Type};

use crate::attr::{EntityAttrs, Slot};
use crate::errors::{Errors, choose};
use crate::key::WrittenType;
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
        let pk = match entity.wrapped_key() {
            Some(_) => String::new(),
            None if entity.is_marker() => "key = \"i64\", ".into(),
            None => format!("pk = \"{}\", ", pk_hint(entity)),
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
        && (entity.pk().is_some() || !entity.has_rows())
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
        Data::Struct(data) => match (&data.fields, entity.wrapped_key()) {
            (Fields::Named(_), _) => {}
            (_, Some(key)) => {
                for attr in key.attrs.iter().filter(|attr| attr.path().is_ident("entity")) {
                    errors.under(attr, "the key of an id type takes no options; put them on the struct");
                }
            }
            (Fields::Unnamed(fields), None) if fields.unnamed.len() == 1 => errors.under(
                &entity.input.generics,
                "an id type cannot be generic; declare one for each entity",
            ),
            (Fields::Unnamed(fields), None) => errors
                .under(fields, format!("an id type holds exactly one key; give it one field, or {REMEDY}")),
            (Fields::Unit, None) => errors.under(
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
    let EntityAttrs { read_only, no_filter, .. } = &entity.attrs;
    for (closes, on_struct) in [("read_only", read_only), ("no_filter", no_filter)] {
        if let Some(span) = on_struct.name_span.filter(|_| !entity.has_rows()) {
            errors.at(span, format!("`{closes}` is for a struct with named fields; remove it"));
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

fn pk_hint<'a>(entity: &'a EntityModel) -> &'a str {
    entity.likely_pk().map_or("...", |field| &field.name)
}

fn pk(entity: &EntityModel, errors: &mut Errors) {
    if let Some(key) = entity.wrapped_key() {
        let message = "the key of an id type is its one field; remove `pk`";
        entity.attrs.pk.name_span.into_iter().for_each(|span| errors.at(span, message));
        return wrapped_key(entity, &key.ty, errors);
    }
    let ident = &entity.input.ident;
    match (entity.pk(), &entity.attrs.pk.value, entity.attrs.span) {
        _ if entity.is_marker() => {
            let message =
                "a marker has no fields; remove `pk`, and give its type with `key = \"...\"`";
            entity.attrs.pk.name_span.into_iter().for_each(|span| errors.at(span, message));
        }
        (Some(field), ..) if entity.attrs.ids_of.is_given() => ids_of_pk(entity, field, errors),
        (Some(field), ..) => pk_type(entity, field, errors),
        (None, Some((name, span)), _) => {
            let remedy = if entity.fields.is_empty() {
                "add one".to_owned()
            } else {
                choose(name, &entity.field_names())
            };
            errors.at(*span, format!("`{ident}` has no field `{name}`; {remedy}"));
        }
        (None, None, Some(span)) if !entity.attrs.pk.is_given() => {
            errors.at(
                span,
                format!("`{ident}` has no primary key; add `pk = \"{}\"`", pk_hint(entity)),
            );
        }
        (None, None, _) => {}
    }
}

fn pk_type(entity: &EntityModel, field: &FieldModel, errors: &mut Errors) {
    match (WrittenType::of(field.ty), &entity.attrs.key.value) {
        (WrittenType::Optional, _) => errors.under(
            field.ty,
            "a primary key cannot be optional; use a struct of its own for rows that have no key \
             yet",
        ),
        (WrittenType::Unsupported, _) => errors.under(
            field.ty,
            "unsupported key type; use `i16`, `i32`, `i64`, `u32`, `u64`, `String`, `Uuid` or \
             `Id<Self>`",
        ),
        (WrittenType::Bare(spelled), Some((key, span))) if spelled != *key => errors.at(
            *span,
            format!(
                "`{}` is a bare `{}`; remove `key`, which is for an `Id<Self>` field",
                field.name,
                spelled.name()
            ),
        ),
        (WrittenType::Plaintext, _) if !field.serde.flatten => errors.under(
            field.ty,
            "`Plaintext` writes two members of the entity; put `#[serde(flatten)]` on the field",
        ),
        _ => {}
    }
}

fn wrapped_key(entity: &EntityModel, ty: &Type, errors: &mut Errors) {
    match (WrittenType::of(ty), &entity.attrs.key.value) {
        (WrittenType::Bare(spelled), Some((key, span))) if spelled != *key => {
            errors.at(
                *span,
                format!("the key of this id type is `{}`; remove `key`", spelled.name()),
            );
        }
        (WrittenType::Bare(_) | WrittenType::Unknown, _) => {}
        _ => errors.under(
            ty,
            "unsupported key type; an id type holds an `i16`, `i32`, `i64`, `u32`, `u64`, \
             `String` or `Uuid`",
        ),
    }
}

fn ids_of_pk(entity: &EntityModel, field: &FieldModel, errors: &mut Errors) {
    if let Some(owner) = entity.id_owner()
        && !matches!(WrittenType::of(field.ty), WrittenType::Id | WrittenType::Unknown)
    {
        let owner = owner.to_token_stream().to_string().replace(' ', "");
        let message = format!(
            "with `ids_of`, the primary key is an id; use `Id<Self>`, or `{owner}` if that is an \
             id type"
        );
        errors.under(field.ty, message);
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
