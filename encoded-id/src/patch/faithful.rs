//! Checks, before a patch runs, that the JSON it works on stands for the fields it keeps parts of.

use std::vec::Vec;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::error::Fault;
use super::read::{Source, read};
use super::step::Use;
use super::verify::same_field;
use super::written::write;
use crate::entity::Entity;
use crate::fields::Table;
use crate::fields::snapshot::{Snapshot, View};

/// A fault, and the operation that has it, if one does.
type Failure = (Option<usize>, Fault);

/// Refuses to edit or move a field whose JSON does not give it back: a mask, say, or a NaN.
pub(super) fn check_lossless<E: Entity + DeserializeOwned>(
    entity: &E,
    table: &Table,
    before: &Snapshot,
    document: &Value,
    uses: &[Use],
) -> Result<(), Failure> {
    // The types that this crate knows lose nothing, if they are written in their own way.
    let is_sure = |index: usize| {
        let field = &table.fields[index];
        field.known.is_some()
            && !(field.custom_reader || table.container.from || before.has_non_finite)
            && entity.__json(index).is_none_or(|own| Some(&own) == before.json.get(field.name))
    };
    let kept = (0..uses.len()).filter(|&index| uses[index].kept_by.is_some() && !is_sure(index));
    let kept: Vec<_> = kept.collect();
    let Some(&first) = kept.first() else { return Ok(()) };

    let lossy = |index: usize| (uses[index].kept_by, Fault::Lossy);
    let source = Source { table, before: &before.json, document, changed: &kept };
    let again = read(entity, source).map_err(|(index, fault)| match fault {
        Fault::Unreadable(_) => (None, fault),
        _ => lossy(index.unwrap_or(first)),
    })?;
    let is_lost = |&&index: &&usize| {
        let field = &table.fields[index];
        !same_field(entity, &again, index).unwrap_or(field.custom_reader || !field.custom_writer)
    };
    kept.iter().find(is_lost).map_or(Ok(()), |&index| Err(lossy(index)))
}

/// Refuses to count positions where the plan could not see, in a field that holds a hash set.
pub(super) fn check_order<E: Entity + Serialize>(
    entity: &E,
    table: &Table,
    before: &Snapshot,
    uses: &[Use],
) -> Result<(), Failure> {
    if !before.has_random_order || uses.iter().all(|used| used.counted_by.is_none()) {
        return Ok(());
    }
    let [plain, settled] =
        [View::Plain, View::Settled].map(|view| write(entity, view).map_err(|fault| (None, fault)));
    let (plain, settled) = (plain?.json, settled?.json);
    let sets = table
        .fields
        .iter()
        .zip(uses)
        .filter(|(field, _)| plain.get(field.name) != settled.get(field.name));
    match sets.filter_map(|(_, used)| used.counted_by).min() {
        Some(origin) => Err((Some(origin), Fault::Unordered)),
        None => Ok(()),
    }
}
