//! Checks, before a patch runs, that the JSON it works on stands for the fields it keeps parts of.

use std::vec::Vec;

use json_patch::jsonptr::PointerBuf;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::compare::differences;
use super::error::Fault;
use super::read::{Source, try_values};
use super::step::Use;
use super::written::write;
use crate::entity::Entity;
use crate::fields::snapshot::{NAMES, Snapshot, View};
use crate::fields::{Member, Shape, Table};

/// A fault, and the operation that has it, if one does.
type Failure = (Option<usize>, Fault);

/// The fields that keep part of their old value, and that may hold more than their JSON shows.
pub(super) fn doubtful<E: Entity>(
    entity: &E,
    table: &Table,
    before: &Snapshot,
    uses: &[Use],
) -> Vec<usize> {
    // The types that this crate knows lose nothing, if they are written in their own way.
    let is_sure = |index: usize| {
        let field = &table.fields[index];
        field.known.is_some()
            && !(field.custom_reader || table.container.from || before.met.non_finite)
            && entity.__json(index).is_none_or(|own| Some(&own) == before.json.get(field.name))
    };
    (0..uses.len()).filter(|&index| uses[index].kept_by.is_some() && !is_sure(index)).collect()
}

/// Refuses to edit or move a field whose JSON does not give it back: a mask, say, or a NaN.
/// `source` has the [`doubtful`] fields as they are, in [`View::Annotated`].
pub(super) fn check_lossless<E: Entity + DeserializeOwned>(
    entity: &mut E,
    source: Source<'_>,
    uses: &[Use],
) -> Result<(), Failure> {
    let Some(&first) = source.changed.first() else { return Ok(()) };
    let needs_json = |&index: &usize| {
        source.table.fields[index].custom_writer || entity.__same(entity, index).is_none()
    };
    let old =
        source.changed.iter().map(|index| needs_json(index).then(|| entity.__json(*index))?);
    let (old, mut lost): (Vec<_>, _) = (old.collect(), None);
    let read = try_values(entity, source, &mut |again, same| {
        let mut fields = source.changed.iter().zip(same).zip(&old);
        let found = fields.find(|&((&index, &is_same), old)| {
            let field = &source.table.fields[index];
            let is_alike = old.as_ref().and_then(|old| {
                let new = again.__json(index)?;
                Some(differences(old, &new, field.own_shape(), PointerBuf::new()).next().is_none())
            });
            // The JSON has the last word where a writer could mask what `==` ignores.
            is_alike == Some(false)
                || !is_same.unwrap_or_else(|| {
                    (is_alike.is_some() || field.custom_reader || !field.custom_writer)
                        && !hides(source.table.shape(field), &source.document.value[field.name])
                })
        });
        lost = found.map(|((&index, _), _)| index);
        false
    });
    let lost = match read {
        Ok(()) => lost,
        Err((_, fault @ Fault::Unreadable(_))) => return Err((None, fault)),
        Err((index, _)) => index.or(Some(first)),
    };
    lost.map_or(Ok(()), |index| Err((uses[index].kept_by, Fault::Lossy)))
}

/// Whether a struct in `value` reads a member that it never writes, as under `skip_serializing`.
fn hides(shape: &Shape, value: &Value) -> bool {
    if let (Shape::Struct(members), Value::Array(names)) = (shape.core(), &value[NAMES]) {
        let is_listed = |member: &Member| names.iter().any(|name| name == member.name);
        let is_written =
            |field| members.iter().any(|other| other.field == field && is_listed(other));
        if !members.iter().all(|member| is_written(member.field)) {
            return true;
        }
    }
    shape.children(value).any(|(shape, value)| hides(shape, value))
}

/// Refuses to count positions where the plan could not see, in a field that holds a hash set.
pub(super) fn check_order<E: Entity + Serialize>(
    entity: &E,
    table: &Table,
    before: &Snapshot,
    uses: &[Use],
) -> Result<(), Failure> {
    if !before.met.random_order || uses.iter().all(|used| used.counted_by.is_none()) {
        return Ok(());
    }
    let [plain, settled] =
        [View::Plain, View::Settled].map(|view| write(entity, view).map_err(|fault| (None, fault)));
    let (plain, settled) = (plain?.json, settled?.json);
    let fields = table.fields.iter().zip(uses);
    let sets = fields.filter(|(field, _)| plain.get(field.name) != settled.get(field.name));
    match sets.filter_map(|(_, used)| used.counted_by).min() {
        Some(origin) => Err((Some(origin), Fault::Unordered)),
        None => Ok(()),
    }
}
