//! The column that a path names.

use super::term::{Precision, Reads, Term, Type};
use crate::fields::{Scalar, Shape, Table};
use crate::odata::error::{Error, Fault};
use crate::odata::place::Place;
use crate::odata::syntax::{Segment, Suffix};
use crate::odata::value::{Extent, Value};

/// The column, its type, and its field unless that is an id.
pub(super) fn column<'e>(
    table: Table,
    segments: &[Segment<'_>],
) -> Result<(Term<'e>, Type, Option<Value>), Error> {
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
            (
                Place::Row(_),
                Ok(
                    Place::Unknown
                    | Place::Value(Value { extent: Extent::Part | Extent::Uncertain, .. }),
                ),
            ) => {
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
        Place::Value(value)
            if value.field.known.and_then(Shape::item).is_none() || !value.is_free() =>
        {
            return Ok((Term::Column(value.field.column), type_of(value), Some(value)));
        }
        _ => return Err(BEYOND.at(at)),
    };
    Ok((Term::Column(name), ty, None))
}

/// A column holds the field's own value, however that is written to clients.
fn type_of(value: Value) -> Type {
    let own = value.field.own_shape();
    match (own.scalar(), value.field.known.is_some()) {
        (Some(Scalar::Text), true) => Type::Text,
        (Some(Scalar::Boolean), true) => Type::Boolean,
        (Some(Scalar::Guid), true) => Type::Guid,
        (Some(scalar), true) => Type::Number(Precision::of(scalar)),
        (None, true) if own.item().is_some() => Type::List,
        (Some(scalar), false) => Type::Unknown(Reads::Scalar(scalar)),
        _ if matches!(own.core(), Shape::Opaque(_)) => Type::Unknown(Reads::Parsed),
        _ if value.is_free() => Type::Unknown(Reads::Scalar(Scalar::Other)),
        _ => Type::Unknown(Reads::Unseen),
    }
}
