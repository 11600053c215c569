//! JSON Patch (RFC 6902) and JSON Merge Patch (RFC 7396) over public ids.
//!
//! [`apply`] and [`merge`] change a struct, and [`rewrite`] gives a JSON Patch over columns and
//! keys. The manual has [a guide](crate::manual::patches) and
//! [the rules](crate::manual::patch_rules).

mod annotations;
mod apply;
mod compare;
mod entries;
mod error;
mod hidden;
mod limits;
mod merge;
mod nested;
mod place;
mod plan;
mod read;
mod references;
mod round_trip;
mod rows;
mod run;
mod same;
mod step;
mod transfer;
mod value;
mod verify;
mod written;

pub use json_patch::{Patch, PatchOperation};

pub use self::apply::apply;
pub use self::error::{Error, ErrorKind};
pub use self::merge::merge;
use self::value::DocumentKind;
use crate::entity::Entity;
use crate::fields::probe::field_table;

/// Rewrites a client's JSON Patch as one over columns and keys.
///
/// A path to a reference's id becomes its column: `replace /Address/Id "II_vVw"` gives
/// `replace /AddressId 1`.
///
/// The result holds keys, so it is for the database and not for a response or a log.
///
/// ```
/// use encoded_id::{Entity, Id, patch};
/// use serde_json::json;
///
/// #[derive(Entity, serde::Serialize)]
/// #[entity(pk = "id", name = "Scheme")]
/// struct Scheme {
///     id: Id<Scheme>,
///     #[serde(rename = "parent")]
///     parent_id: Id<Scheme>,
/// }
///
/// let sent = json!([{ "op": "replace", "path": "/parent", "value": "h1am9g" }]);
/// let rewritten = patch::rewrite::<Scheme>(&serde_json::from_value(sent)?)?;
/// assert_eq!(json!(rewritten), json!([{ "op": "replace", "path": "/parent_id", "value": 42 }]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If an operation breaks a rule that can be checked without the row. The error names the
/// operation's index and path.
pub fn rewrite<E: Entity>(patch: &Patch) -> Result<Patch, Error> {
    let plan = limits::check_count(patch)
        .and_then(|()| {
            plan::plan(field_table::<E>(), &serde_json::Value::Null, patch, DocumentKind::Columns)
        })
        .map_err(|fault| fault.in_patch(patch))?;
    let operations = plan.steps.into_iter().filter_map(|step| match step.action {
        step::Action::Run(operation, _) => Some(operation),
        _ => None,
    });
    Ok(Patch(operations.collect()))
}
