//! Rules that relate several options, or an option and the struct.
//!
//! Those that need the key's real type are in the runtime, behind `expand::assertions`.

use encoded_id_core::declaration::{Fault, Notation, digest};
use syn::{Data, Fields};

use crate::attr::Slot;
use crate::errors::{Errors, choose};
use crate::key::Spelling;
use crate::model::{Entity, Field};

/// The parts of a model that hold no stand-ins, and so can be checked further by the compiler.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sound {
    pub(crate) pk: bool,
    pub(crate) forms: bool,
}

pub(crate) fn check(entity: &Entity, errors: &mut Errors) -> Sound {
    let ident = &entity.input.ident;
    if !passes(errors, |errors| shape(entity, errors)) {
        return Sound::default();
    }
    if entity.attrs.span.is_none() {
        let pk = if entity.is_marker() {
            "key = \"i64\"".into()
        } else {
            format!("pk = \"{}\"", pk_hint(entity))
        };
        errors.under(
            ident,
            format!(
                "`{ident}` has no `#[entity]` attribute; add `#[entity({pk}, name = \
                 \"{ident}\")]`"
            ),
        );
        return Sound::default();
    }
    let pk = passes(errors, |errors| pk(entity, errors))
        && (entity.pk().is_some() || entity.is_marker())
        && !entity.attrs.key.is_invalid();
    name(entity, errors);
    let attrs = &entity.attrs;
    let forms = !attrs.form.format.is_invalid()
        && passes(errors, |errors| forms(entity, errors))
        && !(attrs.max_key.is_invalid()
            || attrs.form.name.is_invalid()
            || attrs.form.options.values().any(Slot::is_invalid));
    Sound { pk, forms }
}

fn passes(errors: &mut Errors, rule: impl FnOnce(&mut Errors)) -> bool {
    let before = errors.count();
    rule(errors);
    errors.count() == before
}

fn shape(entity: &Entity, errors: &mut Errors) {
    const REMEDY: &str = "derive `Entity` on a struct with named fields";
    match &entity.input.data {
        Data::Struct(data) => match &data.fields {
            Fields::Named(_) => {}
            Fields::Unnamed(fields) => errors
                .under(fields, format!("a tuple struct has no field for `pk` to name; {REMEDY}")),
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

fn pk_hint<'a>(entity: &'a Entity) -> &'a str {
    entity.likely_pk().map_or("...", |field| &field.name)
}

fn pk(entity: &Entity, errors: &mut Errors) {
    let ident = &entity.input.ident;
    match (entity.pk(), &entity.attrs.pk.value, entity.attrs.span) {
        _ if entity.is_marker() => {
            let message =
                "a marker has no fields; remove `pk`, and give its type with `key = \"...\"`";
            entity.attrs.pk.key.into_iter().for_each(|span| errors.at(span, message));
        }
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

fn pk_type(entity: &Entity, field: &Field, errors: &mut Errors) {
    match (Spelling::of(field.ty), &entity.attrs.key.value) {
        (Spelling::Optional, _) => errors.under(
            field.ty,
            "a primary key cannot be optional; use a struct of its own for rows that have no key \
             yet",
        ),
        (Spelling::Unsupported, _) => errors.under(
            field.ty,
            "unsupported key type; use `i16`, `i32`, `i64`, `u32`, `u64`, `String`, `Uuid` or \
             `Id<Self>`",
        ),
        (Spelling::Bare(spelled), Some((key, span))) if spelled != *key => errors.at(
            *span,
            format!(
                "`{}` is a bare `{}`; remove `key`, which is for an `Id<Self>` field",
                field.name,
                spelled.name()
            ),
        ),
        (Spelling::Plaintext, _) if !field.serde.flatten => errors.under(
            field.ty,
            "`Plaintext` writes two members of the entity; put `#[serde(flatten)]` on the field",
        ),
        _ => {}
    }
}

fn name(entity: &Entity, errors: &mut Errors) {
    let (ident, attrs) = (&entity.input.ident, &entity.attrs);
    let name = &entity.current().name;
    let actual = digest(name) as u32;
    match (attrs.zero_point.get(), attrs.form.name.span(), attrs.span) {
        _ if attrs.form.name.is_invalid() || attrs.zero_point.is_invalid() => {}
        (None, None, Some(span)) => errors.at(
            span,
            format!(
                "renaming `{ident}` would change its ids; add `name = \"{name}\"` or `zero_point \
                 = {}`",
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

fn forms(entity: &Entity, errors: &mut Errors) {
    for (index, (form, (attrs, span))) in entity.forms.iter().zip(entity.form_attrs()).enumerate() {
        for fault in attrs.given().faults(form) {
            let at = match fault {
                Fault::Foreign { option, .. } => attrs.options[option].key,
                Fault::Invalid { option, .. } | Fault::TooGreat { option, .. } => {
                    attrs.span(option)
                }
                // Given with a bad value, these have had their error.
                Fault::Missing { option, .. } if attrs.options.contains_key(option) => None,
                Fault::ColonInName if attrs.namespace.is_given() => None,
                Fault::Missing { .. } => attrs.format.span(),
                Fault::ColonInName => attrs.name.span(),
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
        if let Some(span) = attrs.rollback.key
            && earlier.iter().any(|other| other.rollback)
        {
            errors
                .at(span, "only one form can be rolled back to; remove `rollback` from the others");
        }
    }
}
