//! Writes `$orderby` as SQL.

use std::string::String;

use super::dialect::{Dialect, Function};
use super::operand::Operand;
use super::term::{ColumnHint, SqlType, Term};
use super::writer::SqlWriter;
use crate::fields::{JsonShape, Scalar};
use crate::odata::error::{Error, FilterFault};
use crate::odata::syntax::{Expr, SortOrder};

impl SqlWriter<'_> {
    pub(super) fn order(mut self, items: &[(Expr<'_>, SortOrder)]) -> Result<String, Error> {
        for (index, (expr, direction)) in items.iter().enumerate() {
            let operand = self.operand(expr)?;
            if !has_only_columns(&operand.term) {
                let what = "a literal or a condition in `$orderby`";
                return Err(FilterFault::Unsupported(what).at(expr.span.start));
            }
            // OData sorts null first, as SQLite and MySQL do.
            let needs_nulls_order = self.dialect == Dialect::Postgres && !operand.is_never_null();
            let template = match (direction, needs_nulls_order) {
                (SortOrder::Ascending, false) => "{0} ASC",
                (SortOrder::Ascending, true) => "{0} ASC NULLS FIRST",
                (SortOrder::Descending, false) => "{0} DESC",
                (SortOrder::Descending, true) => "{0} DESC NULLS LAST",
            };
            self.push(if index == 0 { "" } else { ", " });
            self.template(template, &[sort_term(operand, self.dialect)?])?;
        }
        Ok(self.sql.clause)
    }
}

fn has_only_columns(term: &Term<'_>) -> bool {
    match term {
        Term::Call(_, arguments) => arguments.iter().all(has_only_columns),
        _ => matches!(term, Term::Column(_)),
    }
}

/// What to sort by, so that the order is that of a filter's `gt`.
fn sort_term(operand: Operand<'_>, dialect: Dialect) -> Result<Term<'_>, Error> {
    let (at, mut guards) = (operand.expr.span.start, operand.guards.clone());
    if let Some(value) = operand.restricted_value() {
        // With no literal for evidence, only a type that is known to read text can be sorted.
        let reads_text = value.shape.parses_text()
            || matches!(
                operand.ty,
                SqlType::Text | SqlType::Unknown(ColumnHint::Scalar(Scalar::Text))
            );
        if !(reads_text && value.may_be_text()) {
            let holds_ids = value.holds_ids();
            return Err(if holds_ids { FilterFault::SortedById.at(at) } else { value.misuse(at) });
        }
        guards.extend(operand.guard());
    }
    if operand.value.is_some_and(|value| !value.field.visible && is_json(value.shape, dialect)) {
        return Err(FilterFault::SortedByJson.at(at));
    }
    let term = match (operand.ty, dialect) {
        (SqlType::Id(_), _) => return Err(FilterFault::SortedById.at(at)),
        (SqlType::Unknown(ColumnHint::Scalar(Scalar::Instant)), _) => {
            operand.term.wrapped_in(Function::SortedInstant)
        }
        (SqlType::Unknown(ColumnHint::Scalar(Scalar::Decimal)), Dialect::Sqlite) => {
            operand.term.wrapped_in(Function::Decimal)
        }
        _ => operand.term,
    };
    Ok(guards.into_iter().fold(term, |term, column| {
        Term::call(Function::Unless, std::vec![column.wrapped_in(Function::IsKey), term])
    }))
}

/// An object or a list has no order of its own, and PostgreSQL cannot sort `json`.
fn is_json(shape: &JsonShape, dialect: Dialect) -> bool {
    match shape.unwrapped() {
        JsonShape::Unit | JsonShape::Opaque(_) | JsonShape::Unseen => false,
        // A variant such as `Other(String)` is often stored as text.
        JsonShape::Enum(_) if dialect != Dialect::Postgres => false,
        _ => shape.scalar().is_none(),
    }
}
