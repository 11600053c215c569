//! The column that a path names.

use super::term::{ColumnHint, Precision, SqlType, Term};
use crate::fields::{FieldTable, JsonShape, Scalar};
use crate::odata::error::{Error, FilterFault};
use crate::odata::place::FilterPlace;
use crate::odata::syntax::{Segment, Suffix};
use crate::odata::value::{Extent, FieldValue};

/// The column that a path names, its type, and its field unless the column holds ids.
pub(super) fn column<'e>(
    field_table: FieldTable,
    segments: &[Segment<'_>],
) -> Result<(Term<'e>, SqlType, Option<FieldValue>), Error> {
    const NESTED_PATH: FilterFault =
        FilterFault::Unsupported("a path into another row, a list or a nested value");
    let mut place = FilterPlace::Row(field_table);
    let mut at = 0;
    let is_field = |name| !matches!(field_table.member(name), Ok(None));
    for (index, Segment { name, suffix }) in segments.iter().enumerate() {
        at = name.at;
        if matches!(suffix, Suffix::Arguments(_)) && !name.text.is_empty() && !is_field(name.text) {
            return Err(FilterFault::function(name.text).at(at));
        }
        if !matches!(suffix, Suffix::None) || name.text.contains(['@', '.']) {
            return Err(FilterFault::Unsupported("a lambda, key, cast or alias").at(at));
        }
        place = match (place, place.step(*name)) {
            _ if index == 0 && (name.is("$it") || name.is("$this")) => continue,
            (_, Err(error)) => return Err(error),
            (
                FilterPlace::Row(_),
                Ok(
                    FilterPlace::Unknown
                    | FilterPlace::Value(FieldValue {
                        extent: Extent::Part | Extent::Uncertain, ..
                    }),
                ),
            ) => {
                return Err(FilterFault::UnknownField.at(at));
            }
            (FilterPlace::Row(_), Ok(next)) if !matches!(next, FilterPlace::Row(_)) => next,
            // The id of a referenced row is this row's foreign key.
            (
                FilterPlace::Reference(_, own),
                Ok(next @ (FilterPlace::Key(_, Some(column)) | FilterPlace::Companion(column))),
            ) if column.at == own.at => next,
            _ => return Err(NESTED_PATH.at(at)),
        };
    }
    let (name, ty) = match place {
        FilterPlace::Reference(target, column) | FilterPlace::Key(target, Some(column)) => {
            (column.name, SqlType::Id(target))
        }
        FilterPlace::Companion(column) => (column.name, SqlType::Text),
        FilterPlace::Value(value)
            if value.field.known.and_then(JsonShape::item).is_none()
                || !value.is_unrestricted() =>
        {
            return Ok((Term::Column(value.field.column), type_of(value), Some(value)));
        }
        _ => return Err(NESTED_PATH.at(at)),
    };
    Ok((Term::Column(name), ty, None))
}

/// A column holds the field's own value, however that is written to clients.
fn type_of(value: FieldValue) -> SqlType {
    let own = value.field.own_shape();
    match (own.scalar(), value.field.known.is_some()) {
        (Some(Scalar::Text), true) => SqlType::Text,
        (Some(Scalar::Boolean), true) => SqlType::Boolean,
        (Some(Scalar::Guid), true) => SqlType::Guid,
        (Some(scalar), true) => SqlType::Number(Precision::of(scalar)),
        (None, true) if own.item().is_some() => SqlType::List,
        (Some(scalar), false) => SqlType::Unknown(ColumnHint::Scalar(scalar)),
        _ if matches!(own.unwrapped(), JsonShape::Opaque(_)) => {
            SqlType::Unknown(ColumnHint::Parsed)
        }
        _ if value.is_unrestricted() => SqlType::Unknown(ColumnHint::Scalar(Scalar::Other)),
        _ => SqlType::Unknown(ColumnHint::Unseen),
    }
}
