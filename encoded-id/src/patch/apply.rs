//! Applies a patch to a struct, by way of its JSON.
//!
//! Only the fields that the patch changed are read back from the JSON, and they stay only once
//! they are seen to hold what the patch said. So an error leaves the struct as it was.

use std::slice;
use std::vec::Vec;

use json_patch::{Patch, PatchOperation};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::error::{Error, Fault};
use super::faithful;
use super::limits::Budget;
use super::plan::plan;
use super::read::{Source, try_values};
use super::rows::Rows;
use super::run::run;
use super::step::{Action, Plan};
use super::value::Space;
use super::verify::Verifier;
use super::written::{self, Members, write};
use crate::entity::Entity;
use crate::fields::ordered::Ordered;
use crate::fields::probe::table;
use crate::fields::snapshot::View;
use crate::fields::{Table, tracer};

/// Changes `entity` as `patch` says: all of it, or on an error none of it.
///
/// Fields that the patch does not change stay as they are, those that serde skips included. A
/// reference field that it changes is no longer expanded.
///
/// # Errors
///
/// If an operation breaks a rule or fails, or if a field's type does not keep its new value. The
/// error names the operation's index and path.
pub fn apply<E: Entity + Serialize + DeserializeOwned>(
    entity: &mut E,
    patch: &Patch,
) -> Result<(), Error> {
    let table = readable_table::<E>();
    let plan = plan(table, patch, Space::Wire)?;

    let mut before = write(entity, View::Plain).map_err(Fault::in_patch)?;
    let mut document =
        named_members(entity, &table, &plan, &before.json).map_err(Fault::in_patch)?;
    if before.met.non_finite {
        before.json = write(entity, View::Finite).map_err(Fault::in_patch)?.json;
    }
    // A second copy of the document, which also has what a `Value` loses of the old values.
    let doubtful = faithful::doubtful(entity, &table, &before, &plan.uses);
    let needs_names = |&index: &usize| before.met.map || entity.__same(entity, index).is_none();
    let annotated = doubtful
        .iter()
        .any(needs_names)
        .then(|| named_members(entity, &table, &plan, &write(entity, View::Annotated)?.json));
    let mut annotated = annotated.transpose().map_err(Fault::in_patch)?;

    let locate = |origin: Option<usize>, fault: Fault| match origin {
        Some(origin) => fault.in_operation(origin, &patch[origin]),
        None => fault.in_patch(),
    };
    let old = Ordered { value: annotated.as_ref().unwrap_or(&document), twice: None };
    let source = Source { table: &table, before: &before.json, document: old, changed: &doubtful };
    faithful::check_order(entity, &table, &before, &plan.uses)
        .and_then(|()| faithful::check_lossless(entity, source, &plan.uses))
        .map_err(|(origin, fault)| locate(origin, fault))?;

    let mut budget = Budget::new(&before.json);
    let mut rows = Rows::default();
    if before.met.expanded && plan.steps.iter().any(|step| step.action.operation().is_none()) {
        collect_rows(entity, &table, &plan, &mut rows, &mut budget).map_err(Fault::in_patch)?;
    }
    execute(&plan, patch, &mut document, &mut rows, &mut budget)?;
    if let Some(annotated) = &mut annotated {
        let operations = plan.steps.iter().filter_map(|step| step.action.operation());
        for edit in operations.filter(|operation| !matches!(operation, PatchOperation::Test(_))) {
            json_patch::patch_unsafe(annotated, slice::from_ref(edit))
                .map_err(|_| Fault::NoSuchPath.in_patch())?;
        }
    }

    let fields = 0..plan.uses.len();
    let changed: Vec<_> = fields.filter(|&index| plan.uses[index].changed_by.is_some()).collect();
    if changed.is_empty() {
        return Ok(());
    }
    let new = Ordered { value: annotated.as_ref().unwrap_or(&document), twice: None };
    let source = Source { table: &table, before: &before.json, document: new, changed: &changed };
    let mut verified = Ok(());
    let read = try_values(entity, source, &mut |entity, same| {
        let (said, steps, budget) = (&document, &plan.steps, &mut budget);
        verified = Verifier { entity, source, said, steps, budget }.verify(same);
        verified.is_ok()
    });
    read.and(verified)
        .map_err(|(field, fault)| locate(culprit(field, &fault, &plan, source), fault))
}

/// The entity's table, with the reader that the derive cannot name for a generic entity.
pub(super) fn readable_table<E: Entity + DeserializeOwned>() -> Table {
    let mut table = table::<E>();
    table.container.reader = Some(tracer::read::<E>);
    table
}

/// The document to patch. It has only the fields that the patch names.
fn named_members<E: Entity>(
    entity: &E,
    table: &Table,
    plan: &Plan<'_>,
    written: &Value,
) -> Result<Value, Fault> {
    let mut members = Members::new();
    for (index, field) in table.fields.iter().enumerate() {
        if plan.uses[index].is_named
            && let Some(value) = written::member(entity, table, written, index)?
        {
            members.insert(field.name.into(), value);
        }
    }
    Ok(members.into())
}

fn collect_rows<E: Serialize>(
    entity: &E,
    table: &Table,
    plan: &Plan<'_>,
    rows: &mut Rows<'_>,
    budget: &mut Budget,
) -> Result<(), Fault> {
    let (plain, expanded) = (write(entity, View::Plain)?.json, write(entity, View::Expanded)?.json);
    budget.allow_for(&expanded);
    for (index, field) in table.fields.iter().enumerate().filter(|&(at, _)| plan.uses[at].is_named)
    {
        rows.collect(index, table.shape(field), &plain[field.name], &expanded[field.name]);
    }
    Ok(())
}

fn execute<'a>(
    plan: &Plan<'a>,
    patch: &Patch,
    document: &mut Value,
    rows: &mut Rows<'a>,
    budget: &mut Budget,
) -> Result<(), Error> {
    for step in &plan.steps {
        let said = &patch[step.origin];
        let done = match &step.action {
            Action::Run(operation, Some(reference)) if plan.reaches => {
                rows.watch(*reference, operation.path(), document);
                run(document, operation, budget)
                    .inspect(|()| rows.watch(*reference, operation.path(), document))
            }
            Action::Run(operation, _) => run(document, operation, budget),
            Action::Reach { reference, link, path, inside } => {
                rows.watch(*reference, path, document);
                rows.reach(*reference, *link, (inside, said), budget)
            }
            Action::Claim { field, shape, value } if rows.contradicts(*field, shape, value) => {
                Err(if matches!(said, PatchOperation::Test(_)) {
                    Fault::TestFailed
                } else {
                    Fault::OtherRow
                })
            }
            Action::Claim { .. } => Ok(()),
            Action::RefuseId { from, source } => match from.resolve(&*document) {
                Ok(value) if source.give(value).ids.parsed => Err(Fault::Mismatch),
                _ => Ok(()),
            },
        };
        done.map_err(|fault| fault.in_operation(step.origin, said))?;
    }
    match plan.dropped.iter().find(|reach| !rows.is_repointed(reach.reference)) {
        Some(reach) => Err(Fault::OtherRow.in_operation(reach.origin, &patch[reach.origin])),
        None => Ok(()),
    }
}

/// The last operation that changed the field at fault, or else the likeliest field.
fn culprit(
    field: Option<usize>,
    fault: &Fault,
    plan: &Plan<'_>,
    source: Source<'_>,
) -> Option<usize> {
    let changed_by = |&index: &usize| plan.uses[index].changed_by;
    let is_removed =
        |index: &&usize| source.document.value.get(source.table.fields[**index].name).is_none();
    match (field, fault) {
        (Some(index), _) => changed_by(&index),
        (None, Fault::Value(_)) => {
            let removed_by = source.changed.iter().filter(is_removed).filter_map(changed_by).max();
            removed_by.or_else(|| source.changed.iter().filter_map(changed_by).max())
        }
        (None, _) => None,
    }
}
