//! The column that a path names.

use super::term::{Precision, Term, Type};
use crate::fields::{Field, Scalar, Shape, Table};
use crate::odata::error::{Error, Fault};
use crate::odata::place::{Place, Value};
use crate::odata::syntax::{Segment, Suffix};

pub(super) fn column<'e>(
    table: Table,
    segments: &[Segment<'_>],
) -> Result<(Term<'e>, Type), Error> {
    const BEYOND: Fault = Fault::Unsupported("a path into another row, a list or a nested value");
    let mut place = Place::Row(table);
    let mut at = 0;
    let is_field = |name| !matches!(table.member(name), Ok(None));
    for (index, Segment { name, suffix }) in segments.iter().enumerate() {
        at = name.at;
        if matches!(suffix, Suffix::Arguments(_)) && !name.text.is_empty() && !is_field(name.text) {
            return Err(Fault::function(name.text).at(at));
        }
        if !matches!(suffix, Suffix::None) || name.text.contains(['@', '.']) {
            return Err(Fault::Unsupported("a lambda, key, cast or alias").at(at));
        }
        place = match (place, place.step(*name)) {
            _ if index == 0 && (name.is("$it") || name.is("$this")) => continue,
            (_, Err(error)) => return Err(error),
            (Place::Row(_), Ok(Place::Unknown | Place::Value(Value { is_whole: false, .. }))) => {
                return Err(Fault::UnknownField.at(at));
            }
            (Place::Row(_), Ok(next)) if !matches!(next, Place::Row(_)) => next,
            // The id of a referenced row is this row's foreign key.
            (
                Place::Reference(_, own),
                Ok(next @ (Place::Key(_, Some(column)) | Place::Companion(column))),
            ) if column.at == own.at => next,
            _ => return Err(BEYOND.at(at)),
        };
    }
    let (name, ty) = match place {
        Place::Reference(target, column) | Place::Key(target, Some(column)) => {
            (column.name, Type::Id(target))
        }
        Place::Companion(column) => (column.name, Type::Text),
        Place::Value(Value { field, .. }) if !place.is_free() => {
            (field.column, Type::Secret(place))
        }
        Place::Value(Value { field, .. }) if field.known.and_then(Shape::item).is_none() => {
            (field.column, type_of(field))
        }
        _ => return Err(BEYOND.at(at)),
    };
    Ok((Term::Column(name), ty))
}

/// A column holds the field's own value, however that is written to clients.
fn type_of(field: &Field) -> Type {
    match field.known.and_then(Shape::scalar) {
        Some(Scalar::Text) => Type::Text,
        Some(Scalar::Boolean) => Type::Boolean,
        Some(Scalar::Guid) => Type::Guid,
        Some(scalar) => Type::Number(Precision::of(scalar)),
        None => Type::Unknown(field.own_shape().scalar().unwrap_or(Scalar::Other)),
    }
}
