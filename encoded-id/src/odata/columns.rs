//! The columns that a filter must not reach, or that may hold a key.

use std::vec::Vec;
use std::{ptr, vec};

use super::error::FilterFault;
use super::guards::{engine_matches, why_unfilterable};
use super::value::{Extent, FieldValue};
use crate::entity::Entity;
use crate::fields::probe::field_table;
use crate::fields::{Content, Field, FieldTable};

/// Lists the fields of `E` that may refuse a number until they are marked `#[entity(visible)]`.
///
/// These are the fields whose type does not say whether it holds a key, by the names that clients
/// use. A `stored` field is listed if any part of it is such a type. Assert the list in a unit
/// test, so that you find them before a client does.
///
/// ```
/// use encoded_id::{Entity, Id, odata};
/// use serde::Serialize;
///
/// #[derive(Serialize)]
/// struct Cents(i64);
///
/// #[derive(Entity, Serialize)]
/// #[entity(pk = "id", name = "Order")]
/// struct Order {
///     id: Id<Order>,
///     #[entity(visible)]
///     total: Cents,
///     tax: Cents,
/// }
///
/// assert_eq!(odata::opaque_fields::<Order>(), ["tax"]);
/// ```
#[must_use]
pub fn opaque_fields<E: Entity>() -> Vec<&'static str> {
    let field_table = field_table::<E>();
    let is_opaque = |field: &&Field| {
        let shape = field_table.shape(field);
        why_unfilterable(field_table, field).is_none()
            && !field.visible
            && (shape.content() == Content::Unseen || field.may_hide_keys(shape))
    };
    field_table.fields.iter().filter(is_opaque).map(|field| field.name).collect()
}

/// The columns of an entity, and of every entity that its references lead to.
pub(super) struct Columns(Vec<FieldTable>);

impl Columns {
    pub(super) fn reachable_from(root: FieldTable) -> Self {
        let (mut field_tables, mut next) = (vec![root], 0);
        while let Some(&field_table) = field_tables.get(next) {
            for (_, target) in
                field_table.fields.iter().filter_map(|field| field_table.target(field))
            {
                if !field_tables.iter().any(|seen| ptr::eq(seen.fields, target.fields)) {
                    field_tables.push(target);
                }
            }
            next += 1;
        }
        Self(field_tables)
    }

    pub(super) fn has_key(&self, name: &str) -> bool {
        self.0.iter().any(|field_table| field_table.key_column(name).is_some())
    }

    /// As [`check_column`], for a name that could be a column of any of these entities.
    pub(super) fn check_column(&self, name: &str) -> Result<Option<FieldValue>, FilterFault> {
        if self.has_key(name) {
            return Err(FilterFault::KeyColumn);
        }
        self.0.iter().try_fold(None, |found, &field_table| {
            Ok(found.or(check_column(field_table, name, true)?))
        })
    }
}

/// Refuses the column of this name if filters may not use it, and returns it if it may hold a key.
pub(super) fn check_column(
    field_table: FieldTable,
    name: &str,
    is_unknown: bool,
) -> Result<Option<FieldValue>, FilterFault> {
    engine_matches(field_table, name, is_unknown).try_fold(None, |found, field| {
        why_unfilterable(field_table, field).map_or(Ok(()), Err)?;
        let value = FieldValue::new(field, field_table.shape(field), Extent::Uncertain);
        Ok(found.or(Some(value).filter(|value| !(value.holds_ids() || value.is_unrestricted()))))
    })
}
