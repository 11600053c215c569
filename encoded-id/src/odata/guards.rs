//! Which fields a filter may not name.

use super::error::{Error, FilterFault};
use super::syntax::Identifier;
use crate::fields::{Field, FieldTable, JsonShape, Presence};
use crate::id_member::same_but_for_case;

/// Why filters may not name `field` at all, if they may not.
pub(super) fn why_unfilterable(field_table: FieldTable, field: &Field) -> Option<FilterFault> {
    match field.presence {
        Presence::Never if !field.primary => Some(FilterFault::UnknownField),
        _ if field.no_filter => Some(FilterFault::NoFilter),
        _ => field_table.may_hide(field).then_some(FilterFault::Undeclared),
    }
}

/// Whether a value of this shape holds an entity that has a `no_filter` field.
pub(super) fn holds_no_filter(shape: &JsonShape) -> bool {
    shape.holds_entity(|entity| entity.fields.iter().any(|field| field.no_filter))
}

pub(super) fn check_filterable(
    field_table: FieldTable,
    field: &Field,
    name: Identifier<'_>,
) -> Result<(), Error> {
    why_unfilterable(field_table, field).map_or(Ok(()), |fault| Err(fault.at(name.at)))
}

/// The fields that an engine may take `name` for: those with such a column. If the name
/// `is_unknown` to clients, it is also compared with each serialized name, to catch a skipped field.
pub(super) fn engine_matches(
    field_table: FieldTable,
    name: &str,
    is_unknown: bool,
) -> impl Iterator<Item = &'static Field> {
    field_table.fields.iter().filter(move |field| {
        !field.is_flattened()
            && (same_but_for_case(field.column, name)
                || is_unknown && same_but_for_case(field.name, name))
    })
}

/// Refuses what a filter on `entity` itself could not name, for one that is held in another value.
pub(super) fn check_nested(entity: FieldTable, name: Identifier<'_>) -> Result<(), Error> {
    let named = entity.member(name.text).map_err(|_| FilterFault::AmbiguousField.at(name.at))?;
    let named = named.map(|(_, field)| field);
    let named = named.or_else(|| entity.primary().filter(|_| entity.is_companion(name.text)));
    let others = engine_matches(entity, name.text, named.is_none());
    named.into_iter().chain(others).try_for_each(|field| check_filterable(entity, field, name))?;
    if named.is_none() { flattened_owner(entity, name).map(drop) } else { Ok(()) }
}

/// For a name that no field has, the flattened field that is known to have it. Failing that it may
/// belong to any of them, so each one's guards apply.
pub(super) fn flattened_owner(
    field_table: FieldTable,
    name: Identifier<'_>,
) -> Result<Option<&'static Field>, Error> {
    let flattened = field_table.flattened();
    let owner = flattened.clone().find(|field| {
        let shape = field_table.shape(field);
        let in_entity = |entity: FieldTable| !matches!(entity.member(name.text), Ok(None));
        shape.member(name.text).is_some() || shape.entity().is_some_and(in_entity)
    });
    if field_table.no_filter && owner.is_none() {
        return Err(FilterFault::UnknownField.at(name.at));
    }
    for field in owner.into_iter().chain(flattened.filter(|_| owner.is_none())) {
        check_filterable(field_table, field, name)?;
        field_table.shape(field).entity().map_or(Ok(()), |entity| check_nested(entity, name))?;
    }
    Ok(owner)
}
