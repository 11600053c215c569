//! Rules for the fields that hold the key.

use quote::ToTokens;
use syn::Type;

use crate::errors::{Errors, choose};
use crate::key::{PartType, WrittenPart, WrittenType, is_named};
use crate::model::{EntityModel, FieldModel};

pub(super) fn pk_hint<'a>(entity: &'a EntityModel) -> &'a str {
    entity.likely_pk().map_or("...", |field| &field.name)
}

pub(super) fn pk(entity: &EntityModel, errors: &mut Errors) {
    let (ident, attrs) = (&entity.input.ident, &entity.attrs);
    let refuse_pk = |errors: &mut Errors, message| {
        attrs.pk.name_span.into_iter().for_each(|span| errors.at(span, message));
    };
    parts(entity, errors);
    match (entity.pk(), &attrs.pk.value, attrs.span) {
        _ if entity.is_id_type() => match entity.wrapped_key() {
            Some(key) => {
                refuse_pk(errors, "the key of an id type is its one field; remove `pk`");
                wrapped_key(entity, &key.ty, errors);
            }
            None => refuse_pk(errors, "the key of an id type is its fields; remove `pk`"),
        },
        _ if entity.is_marker() => refuse_pk(
            errors,
            "a marker has no fields; remove `pk`, and give its type with `key = \"...\"`",
        ),
        (Some(field), ..) if attrs.ids_of.is_given() => ids_of_pk(entity, field, errors),
        (Some(field), ..) => pk_type(entity, field, errors),
        (None, Some((names, span)), _) => {
            let known = entity.field_names();
            for name in names.iter().filter(|name| !known.contains(&name.as_str())) {
                let remedy = if known.is_empty() { "add one".into() } else { choose(name, &known) };
                errors.at(*span, format!("`{ident}` has no field `{name}`; {remedy}"));
            }
        }
        (None, None, Some(span)) if !attrs.pk.is_given() => {
            errors.at(
                span,
                format!("`{ident}` has no primary key; add `pk = \"{}\"`", pk_hint(entity)),
            );
        }
        (None, None, _) => {}
    }
}

/// Checks the parts of a tuple, whether they are fields or stand in `key`.
fn parts(entity: &EntityModel, errors: &mut Errors) {
    let fields = entity.part_fields();
    if let Some(span) = entity.attrs.key.name_span.filter(|_| !fields.is_empty()) {
        errors.at(span, "the fields give the types of this key's parts; remove `key`");
    }
    let in_key = entity.attrs.key.get().into_iter().flatten().filter_map(WrittenPart::other);
    for ty in fields.iter().map(|&(_, ty)| ty).chain(in_key) {
        let message = match WrittenType::of(ty) {
            _ if entity.is_own_id(ty) => {
                "a key cannot hold itself; give this part a bare type, or another entity's id"
            }
            WrittenType::Optional => {
                "a part of a key cannot be optional; for a cursor, put a part before it that says \
                 whether it is null"
            }
            WrittenType::Unsupported | WrittenType::Plaintext if !is_named(ty, &["Ref"]) => {
                "unsupported part of a key; use `i16`, `i32`, `i64`, `u32`, `u64`, `String`, `Uuid`, \
                 `ObjectId`, an `Id` or an id type"
            }
            _ => continue,
        };
        errors.under(ty, message);
    }
}

/// Whether `key` is given, and names another type than `spelled`.
fn contradicts(entity: &EntityModel, spelled: PartType) -> bool {
    entity
        .attrs
        .key
        .get()
        .is_some_and(|key| !matches!(key[..], [WrittenPart::Known(key)] if key == spelled))
}

fn pk_type(entity: &EntityModel, field: &FieldModel, errors: &mut Errors) {
    match (WrittenType::of(field.ty), entity.attrs.key.span()) {
        (WrittenType::Optional, _) => errors.under(
            field.ty,
            "a primary key cannot be optional; use a struct of its own for rows that have no key \
             yet",
        ),
        (WrittenType::Unsupported, _) if matches!(field.ty, Type::Tuple(_)) => errors.under(
            field.ty,
            "a tuple is several columns; give each part a field, and name them all in `pk`",
        ),
        (WrittenType::Unsupported, _) => errors.under(
            field.ty,
            "unsupported key type; use `i16`, `i32`, `i64`, `u32`, `u64`, `String`, `Uuid`, \
             `ObjectId` or `Id<Self>`",
        ),
        (WrittenType::Bare(spelled), Some(span)) if contradicts(entity, spelled) => errors.at(
            span,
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
    match (WrittenType::of(ty), entity.attrs.key.span()) {
        (WrittenType::Bare(spelled), Some(span)) if contradicts(entity, spelled) => {
            errors
                .at(span, format!("the key of this id type is `{}`; remove `key`", spelled.name()));
        }
        (WrittenType::Bare(_) | WrittenType::Unknown, _) => {}
        _ if matches!(ty, Type::Tuple(_)) => {
            errors.under(
                ty,
                "give an id type a field for each part, as in `struct LineId(OrderId, i16)`",
            );
        }
        _ => errors.under(
            ty,
            "unsupported key type; an id type holds an `i16`, `i32`, `i64`, `u32`, `u64`, \
             `String`, `Uuid` or `ObjectId`",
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
