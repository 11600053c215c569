//! Where a value may be copied or moved to.

use super::error::Fault;
use super::place::{Part, Place};
use super::value::Space;
use crate::fields::{Content, Shape, Table};

/// Refuses a `copy` or `move` that could expose a key, or make one up.
pub(super) fn check(space: Space, from: &Place<'_>, to: &Place<'_>) -> Result<(), Fault> {
    match (from.part, to.part) {
        (Part::OtherRow(..), _) => return Err(Fault::OtherRow.of_from()),
        (_, Part::OtherRow(..)) => return Err(Fault::OtherRow),
        _ => {}
    }
    if [from, to].iter().all(|place| place.shape.content() != Content::Ids) {
        space.check_plain(from.field, from.shape).map_err(Fault::of_from)?;
        return space.check_plain(to.field, to.shape);
    }
    match (from.shape.core(), to.shape.core(), space) {
        // Whatever it is, it travels as public ids, and is read again at the other end.
        (Shape::Ids, Shape::Ids, Space::Wire) => Ok(()),
        _ if !are_alike(from.shape, to.shape) => Err(Fault::Mismatch),
        (.., Space::Columns) if from.in_key_column != to.in_key_column => Err(Fault::NestedId),
        _ => Ok(()),
    }
}

/// Whether both have ids of the same entities in the same places.
fn are_alike(a: &Shape, b: &Shape) -> bool {
    let ids = |table: Table| (table.codec.current.name, table.codec.current.format);
    match (a, b) {
        (Shape::Optional(a), b) | (b, Shape::Optional(a)) => are_alike(a, b),
        (Shape::Named(a, _), Shape::Named(b, _)) if a == b => true,
        (Shape::List(a, _), Shape::List(b, _)) | (Shape::Map(a), Shape::Map(b)) => are_alike(a, b),
        (Shape::Tuple(a), Shape::Tuple(b)) => {
            a.len() == b.len() && a.iter().zip(*b).all(|(a, b)| are_alike(a, b))
        }
        _ => match (a.link(), b.link()) {
            (Some(a), Some(b)) => ids((a.target)()) == ids((b.target)()),
            _ => a.content() == Content::Plain && b.content() == Content::Plain,
        },
    }
}
