//! Stored values that clients may not learn.

use crate::fields::{Field, FieldTable, JsonShape, Presence};

/// Whether clients may not learn the field's stored value, and may not be seeing it already.
pub(super) fn is_hidden(field_table: FieldTable, field: &Field) -> bool {
    (field.no_filter || field.presence == Presence::Never) && !field_table.shows_as_stored(field)
}

/// Whether a value of this shape holds an entity with a field that [`is_hidden`].
pub(super) fn holds_hidden(shape: &JsonShape) -> bool {
    shape.holds_entity(|entity| {
        entity.fields.iter().any(|field| field.read_name.is_some() && is_hidden(entity, field))
    })
}
