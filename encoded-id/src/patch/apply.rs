//! Applies a patch to a struct, by way of its JSON.
//!
//! Only the fields that the patch changed are read back from the JSON. Their new values are kept
//! only after a check that they hold what the patch asked for, so an error leaves the struct as it
//! was.

use std::slice;
use std::vec::Vec;

use json_patch::{Patch, PatchOperation};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::error::{Error, PatchFault, Result};
use super::limits::{Budget, check_count};
use super::nested;
use super::plan::plan;
use super::read::{Change, EntitySource, try_values};
use super::round_trip;
use super::rows::Rows;
use super::run::run;
use super::step::{Action, Plan};
use super::value::DocumentKind;
use super::verify::verify;
use super::written::{self, write};
use crate::entity::Entity;
use crate::fields::probe::field_table;
use crate::fields::snapshot::View;
use crate::fields::{FieldTable, tracer};
use crate::storing;

/// Applies a JSON Patch (RFC 6902) to `entity`: all of it, or on an error none of it.
///
/// Fields that the patch does not change stay as they are, those that serde skips included. A
/// reference field that it changes is no longer expanded.
///
/// ```
/// use encoded_id::{Entity, Id, patch};
///
/// #[derive(Entity, serde::Serialize, serde::Deserialize)]
/// #[entity(pk = "id", name = "Scheme")]
/// struct Scheme { id: Id<Scheme>, parent: Option<Id<Scheme>> }
///
/// let mut scheme = Scheme { id: Id::from_db_id(1), parent: None };
/// let sent = r#"[{ "op": "replace", "path": "/parent", "value": "h1am9g" }]"#;
/// patch::apply(&mut scheme, &serde_json::from_str(sent)?)?;
/// assert_eq!(scheme.parent, Some(Id::from_db_id(42)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If an operation breaks a rule or fails, or if a field's type does not keep its new value. The
/// error names the operation's index and path.
pub fn apply<E: Entity + Serialize + DeserializeOwned>(
    entity: &mut E,
    patch: &Patch,
) -> std::result::Result<(), Error> {
    storing::with(false, || change(entity, patch)).map_err(|fault| fault.in_patch(patch))
}

pub(super) fn change<E: Entity + Serialize + DeserializeOwned>(
    entity: &mut E,
    patch: &Patch,
) -> Result<()> {
    // Checked first, as serializing a large row is costly.
    check_count(patch)?;
    let field_table = &readable_field_table::<E>();
    let mut before = write(entity, View::Plain)?;
    let plan = plan(*field_table, &before.json, patch, DocumentKind::Wire)?;
    let mut document = named_members(entity, field_table, &plan, &before.json)?;
    if before.encountered.non_finite {
        before.json = write(entity, View::Finite)?.json;
    }
    let kept = round_trip::fields_to_check(entity, field_table, &before, &plan.uses)?;
    // A `Value` sorts its members. To keep a map's order, patch a second copy that records it.
    let (mut annotated, is_annotated) = (None, before.encountered.map && !kept.is_empty());
    if is_annotated {
        let row = write(entity, View::Annotated)?.json;
        annotated = Some(named_members(entity, field_table, &plan, &row)?);
    }
    let source = EntitySource {
        field_table,
        before: &before.json,
        document: &Value::Null,
        is_annotated,
        twice: None,
        changes: &kept,
    };
    if !kept.is_empty() {
        round_trip::check(
            entity,
            EntitySource { document: annotated.as_ref().unwrap_or(&document), ..source },
        )?;
    }

    let (mut budget, mut rows) = (Budget::new(&before.json), Rows::default());
    if before.encountered.expanded
        && plan.steps.iter().any(|step| step.action.operation().is_none())
    {
        let [plain, expanded] = [write(entity, View::Plain)?, write(entity, View::Expanded)?];
        budget.allow_for(&expanded.json);
        for (index, field) in
            field_table.fields.iter().enumerate().filter(|&(at, _)| plan.uses[at].is_named)
        {
            rows.collect(
                index,
                field_table.shape(field),
                &plain.json[field.name],
                &expanded.json[field.name],
            );
        }
    }
    execute(&plan, patch, &mut document, &mut rows, &mut budget)?;
    if let Some(annotated) = &mut annotated {
        for edit in plan.edits() {
            json_patch::patch_unsafe(annotated, slice::from_ref(edit))
                .or(Err(PatchFault::NO_SUCH_PATH))?;
        }
    }

    let change = |index: usize| Some(Change { index, origin: plan.uses[index].changed_by? });
    let changes = &(0..plan.uses.len()).filter_map(change).collect::<Vec<_>>();
    let source =
        EntitySource { document: annotated.as_ref().unwrap_or(&document), changes, ..source };
    let nested = nested::Before::new(entity, source);
    try_values(entity, source, &mut |entity, same| {
        verify(entity, source, &document, same, &plan, &mut budget)?;
        if let Some(nested) = &nested {
            let view = if before.encountered.non_finite { View::Finite } else { View::Plain };
            let after = write(entity, view)?.json;
            nested.check(entity, source, &after)?;
        }
        Ok(true)
    })
}

/// The entity's field table, with its `Deserialize`, which the derive cannot name for a generic
/// entity.
pub(super) fn readable_field_table<E: Entity + DeserializeOwned>() -> FieldTable {
    let mut field_table = field_table::<E>();
    field_table.container.reader = Some(tracer::read::<E>);
    field_table
}

/// The document to patch. It has only the fields that the patch names.
fn named_members<E: Entity>(
    entity: &E,
    field_table: &FieldTable,
    plan: &Plan<'_>,
    written: &Value,
) -> Result<Value> {
    let mut members = Map::new();
    for (index, field) in field_table.fields.iter().enumerate() {
        if plan.uses[index].is_named
            && let Some(value) = written::member(entity, field_table, written, index)?
        {
            members.insert(field.name.into(), value);
        }
    }
    Ok(members.into())
}

fn execute<'a>(
    plan: &Plan<'a>,
    patch: &Patch,
    document: &mut Value,
    rows: &mut Rows<'a>,
    budget: &mut Budget,
) -> Result<()> {
    let has_row_operations =
        plan.steps.iter().any(|step| matches!(step.action, Action::InRow { .. }));
    for step in &plan.steps {
        let requested = &patch[step.origin];
        let done = match &step.action {
            Action::Run(operation, Some(reference)) if has_row_operations => {
                rows.watch(*reference, operation.path(), document);
                run(document, operation, budget)
                    .inspect(|()| rows.watch(*reference, operation.path(), document))
            }
            Action::Run(operation, _) => run(document, operation, budget),
            Action::InRow { reference, link, path, inside } => {
                rows.watch(*reference, path, document);
                rows.run_in_row(*reference, *link, (inside, requested), budget)
            }
            Action::CompareRows { field, shape, value }
                if rows.contradicts(*field, shape, value) =>
            {
                let is_test = matches!(requested, PatchOperation::Test(_));
                Err(if is_test { PatchFault::TEST_FAILED } else { PatchFault::OTHER_ROW })
            }
            Action::RefuseId { from, source }
                if from.resolve(&*document).is_ok_and(|value| source.reads_as_id(value)) =>
            {
                Err(PatchFault::MISMATCH)
            }
            Action::CompareRows { .. } | Action::RefuseId { .. } => Ok(()),
        };
        done.map_err(|fault| fault.at(step.origin))?;
    }
    let not_repointed = plan.dropped.iter().find(|edit| !rows.is_repointed(edit.reference));
    not_repointed.map_or(Ok(()), |edit| Err(PatchFault::OTHER_ROW.at(edit.origin)))
}
