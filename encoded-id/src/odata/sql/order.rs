//! Writes `$orderby` as SQL.

use std::string::String;

use super::dialect::{Dialect, Function};
use super::operand::Operand;
use super::term::{Reads, Term, Type};
use super::writer::Writer;
use crate::fields::Scalar;
use crate::odata::error::{Error, Fault};
use crate::odata::syntax::{Direction, Expr};

impl Writer<'_> {
    pub(super) fn order(mut self, items: &[(Expr<'_>, Direction)]) -> Result<String, Error> {
        for (index, (expr, direction)) in items.iter().enumerate() {
            let operand = self.operand(expr)?;
            if !is_of_columns(&operand.term) {
                let what = "a literal or a condition in `$orderby`";
                return Err(Fault::Unsupported(what).at(expr.span.start));
            }
            // OData sorts null first, as SQLite and MySQL do.
            let says_nulls = self.dialect == Dialect::Postgres && !operand.is_never_null();
            let template = match (direction, says_nulls) {
                (Direction::Ascending, false) => "{0} ASC",
                (Direction::Ascending, true) => "{0} ASC NULLS FIRST",
                (Direction::Descending, false) => "{0} DESC",
                (Direction::Descending, true) => "{0} DESC NULLS LAST",
            };
            self.push(if index == 0 { "" } else { ", " });
            self.template(template, &[sorted(operand, self.dialect)?])?;
        }
        Ok(self.sql.clause)
    }
}

fn is_of_columns(term: &Term<'_>) -> bool {
    match term {
        Term::Call(_, arguments) => arguments.iter().all(is_of_columns),
        _ => matches!(term, Term::Column(_)),
    }
}

/// What to sort by, so that the order is that of a filter's `gt`.
fn sorted(operand: Operand<'_>, dialect: Dialect) -> Result<Term<'_>, Error> {
    let (at, mut guards) = (operand.expr.span.start, operand.guards.clone());
    if let Some(value) = operand.unchecked() {
        // With no literal for evidence, only a type that is known to read text can be sorted.
        let reads_text = value.shape.parses_text()
            || matches!(operand.ty, Type::Text | Type::Unknown(Reads::Scalar(Scalar::Text)));
        if !(reads_text && value.may_be_text()) {
            return Err(value.misuse(at));
        }
        guards.extend(operand.guard());
    }
    let term = match (operand.ty, dialect) {
        (Type::Id(_), _) => return Err(Fault::IdUse.at(at)),
        (Type::Unknown(Reads::Scalar(Scalar::Instant)), _) => {
            operand.term.through(Function::SortedInstant)
        }
        (Type::Unknown(Reads::Scalar(Scalar::Decimal)), Dialect::Sqlite) => {
            operand.term.through(Function::Decimal)
        }
        _ => operand.term,
    };
    Ok(guards.into_iter().fold(term, |term, column| {
        Term::call(Function::Unless, std::vec![column.through(Function::IsKey), term])
    }))
}
