//! Where a value may be copied or moved to.

use super::compare::without_indices;
use super::error::{PatchFault, Result};
use super::place::{Part, PatchPlace, holds_guards};
use super::value::DocumentKind;
use crate::fields::{Content, FieldTable, JsonShape};

/// Refuses a `copy` or `move` that could expose a key, or make one up.
pub(super) fn check(
    document_kind: DocumentKind,
    from: &PatchPlace<'_>,
    to: &PatchPlace<'_>,
) -> Result<()> {
    match (from.part, to.part) {
        (Part::OtherRow(..), _) => return Err(PatchFault::OTHER_ROW.in_from()),
        (_, Part::OtherRow(..)) => return Err(PatchFault::OTHER_ROW),
        _ => {}
    }
    let may_hide_keys = |place: &PatchPlace<'_>| place.field.may_hide_keys(place.shape);
    if document_kind == DocumentKind::Columns && (may_hide_keys(from) || may_hide_keys(to)) {
        // Whatever an item holds, it means the same elsewhere in its list.
        let is_same_place = from.index == to.index && std::ptr::eq(from.shape, to.shape);
        return if is_same_place { Ok(()) } else { Err(PatchFault::UNCONVERTED) };
    }
    // `rewrite` has no row to check afterwards, so an entity must stay where its guards are known.
    let is_guarded = |place: &PatchPlace<'_>| {
        document_kind == DocumentKind::Columns && holds_guards(place.shape)
    };
    let is_plain = |place: &PatchPlace<'_>| match document_kind {
        // In `apply` the value is copied as JSON, with public ids, and the target's type reads it.
        DocumentKind::Wire => place.shape.content() != Content::Ids,
        DocumentKind::Columns => place.field.is_plain(place.shape) && !is_guarded(place),
    };
    if is_plain(from) && is_plain(to)
        || is_same_type(from, to) && is_guarded(from) == is_guarded(to)
    {
        return Ok(());
    }
    let (ends, is_alike) = ([from, to], have_same_ids(from.shape, to.shape));
    Err(match document_kind {
        DocumentKind::Wire
            if is_alike || ends.iter().all(|end| matches!(end.shape, JsonShape::Ids)) =>
        {
            return Ok(());
        }
        DocumentKind::Columns if is_alike && from.in_key_column == to.in_key_column => {
            return Ok(());
        }
        _ if is_alike => PatchFault::UNKNOWN_STORAGE,
        _ if ends.iter().any(|end| end.shape.content() == Content::Ids || is_guarded(end)) => {
            PatchFault::MISMATCH
        }
        _ if ends.iter().all(|end| is_plain(end) || end.shape.parses_text()) => {
            PatchFault::MAY_MISMATCH
        }
        _ => PatchFault::UNSEEN,
    })
}

/// Whether these are the same opaque place, but for indices, in fields with one type and one
/// writer.
fn is_same_type(a: &PatchPlace<'_>, b: &PatchPlace<'_>) -> bool {
    let is_unseen = |place: &PatchPlace<'_>| place.shape.content() == Content::Unseen;
    // An entity in an opaque tuple has a shape only for the sake of its guards.
    a.field.has_same_type_and_writer(b.field)
        && (is_unseen(a) || a.is_in_opaque_tuple && is_unseen(b))
        && a.within.count() == b.within.count()
        && without_indices(a.within) == without_indices(b.within)
}

/// Whether both have ids of the same entities in the same places.
fn have_same_ids(a: &JsonShape, b: &JsonShape) -> bool {
    let ids = |field_table: FieldTable| {
        (field_table.codec.current.name, field_table.codec.current.format)
    };
    match (a, b) {
        (JsonShape::Optional(a), b) | (b, JsonShape::Optional(a)) => have_same_ids(a, b),
        (JsonShape::Named(a, _), JsonShape::Named(b, _)) if a == b => true,
        (JsonShape::List(a, _), JsonShape::List(b, _)) => have_same_ids(a, b),
        (JsonShape::Map { key, value }, JsonShape::Map { key: other_key, value: other }) => {
            (key.link().or(other_key.link()).is_none() || have_same_ids(key, other_key))
                && have_same_ids(value, other)
        }
        (JsonShape::Tuple(a), JsonShape::Tuple(b)) => {
            a.len() == b.len() && a.iter().zip(*b).all(|(a, b)| have_same_ids(a, b))
        }
        _ => match (a.link(), b.link()) {
            (Some(a), Some(b)) => ids((a.target)()) == ids((b.target)()),
            _ => a.content() == Content::Plain && b.content() == Content::Plain,
        },
    }
}
