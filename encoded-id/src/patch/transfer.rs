//! Where a value may be copied or moved to.

use super::compare::without_indices;
use super::error::{Fault, Result};
use super::place::{Part, Place};
use super::value::Space;
use crate::fields::{Content, Shape, Table};

/// Refuses a `copy` or `move` that could expose a key, or make one up.
pub(super) fn check(space: Space, from: &Place<'_>, to: &Place<'_>) -> Result<()> {
    match (from.part, to.part) {
        (Part::OtherRow(..), _) => return Err(Fault::OTHER_ROW.of_from()),
        (_, Part::OtherRow(..)) => return Err(Fault::OTHER_ROW),
        _ => {}
    }
    let is_plain = |place: &Place<'_>| match space {
        // It travels as public ids, and is read again at the other end.
        Space::Wire => place.shape.content() != Content::Ids,
        Space::Columns => place.field.is_plain(place.shape),
    };
    if is_plain(from) && is_plain(to) || is_same_type(from, to) {
        return Ok(());
    }
    let (ends, is_alike) = ([from, to], are_alike(from.shape, to.shape));
    Err(match space {
        Space::Wire if is_alike || ends.iter().all(|end| matches!(end.shape, Shape::Ids)) => {
            return Ok(());
        }
        Space::Columns if is_alike && from.in_key_column == to.in_key_column => return Ok(()),
        _ if is_alike => Fault::UNKNOWN_STORAGE,
        _ if ends.iter().any(|end| end.shape.content() == Content::Ids) => Fault::MISMATCH,
        _ if ends.iter().all(|end| is_plain(end) || end.shape.parses_text()) => Fault::MAY_MISMATCH,
        _ => Fault::UNSEEN,
    })
}

/// Whether these are the same place, but for indices, in fields that are alike.
fn is_same_type(a: &Place<'_>, b: &Place<'_>) -> bool {
    a.field.is_like(b.field)
        && a.shape.content() == Content::Unseen
        && a.within.count() == b.within.count()
        && without_indices(a.within) == without_indices(b.within)
}

/// Whether both have ids of the same entities in the same places.
fn are_alike(a: &Shape, b: &Shape) -> bool {
    let ids = |table: Table| (table.codec.current.name, table.codec.current.format);
    match (a, b) {
        (Shape::Optional(a), b) | (b, Shape::Optional(a)) => are_alike(a, b),
        (Shape::Named(a, _), Shape::Named(b, _)) if a == b => true,
        (Shape::List(a, _), Shape::List(b, _)) => are_alike(a, b),
        (Shape::Map { key, value }, Shape::Map { key: other_key, value: other }) => {
            (key.link().or(other_key.link()).is_none() || are_alike(key, other_key))
                && are_alike(value, other)
        }
        (Shape::Tuple(a), Shape::Tuple(b)) => {
            a.len() == b.len() && a.iter().zip(*b).all(|(a, b)| are_alike(a, b))
        }
        _ => match (a.link(), b.link()) {
            (Some(a), Some(b)) => ids((a.target)()) == ids((b.target)()),
            _ => a.content() == Content::Plain && b.content() == Content::Plain,
        },
    }
}
