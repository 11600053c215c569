//! Writes comparisons as SQL.
//!
//! OData's comparisons are never null, while SQL's are null when a side is. Under `and` and `or`
//! alone that makes no difference to a `WHERE`, so there they stay plain and can use an index.

use std::vec::Vec;
use std::{slice, vec};

use super::dialect::{Dialect, Function};
use super::operand::Operand;
use super::pair::pair;
use super::term::{SqlType, Term};
use super::writer::{Nulls, Precedence, SqlWriter};
use crate::fields::admit::ValueUse;
use crate::odata::error::{Error, FilterFault};
use crate::odata::syntax::{Expr, Node, Operator};

const FALSE: &str = "(1 = 0)";

impl SqlWriter<'_> {
    pub(super) fn comparison<'e>(
        &mut self,
        left: &'e Expr<'e>,
        operator: Operator,
        right: &'e Expr<'e>,
        nulls: Nulls,
        outer: Precedence,
    ) -> Result<(), Error> {
        let (left, right) = (self.operand(left)?, self.operand(right)?);
        let is_exact = matches!(operator, Operator::Eq | Operator::Ne);
        if !is_exact {
            left.check_repeatable()?;
            right.check_repeatable()?;
            if let Some(id) =
                [&left, &right].into_iter().find(|side| matches!(side.ty, SqlType::Id(_)))
            {
                return Err(FilterFault::IdUse.at(id.expr.span.start));
            }
        }
        let usage = if is_exact { ValueUse::Equality } else { ValueUse::Order };
        let guards = [left.check(&right, usage)?, right.check(&left, usage)?].concat();
        let terms = pair(left, operator, right, self.dialect)?;
        self.guarded(&guards, operator, &terms, |this| this.compare(&terms, operator, nulls, outer))
    }

    fn compare(
        &mut self,
        terms: &[Term<'_>; 2],
        operator: Operator,
        nulls: Nulls,
        outer: Precedence,
    ) -> Result<(), Error> {
        if let [Term::Condition(condition), other] | [other, Term::Condition(condition)] = terms
            && self.dialect == Dialect::Sqlite
        {
            let test = if operator == Operator::Ne { " IS NOT {0}" } else { " IS {0}" };
            return self.test_after(condition, test, slice::from_ref(other), outer);
        }
        let plain = match operator {
            Operator::Gt => "({0} > {1})",
            Operator::Ge => "({0} >= {1})",
            Operator::Lt => "({0} < {1})",
            Operator::Le => "({0} <= {1})",
            _ => "({0} = {1})",
        };
        match (operator, terms) {
            (_, [Term::Null, other] | [other, Term::Null]) => {
                let test = match operator {
                    Operator::Gt | Operator::Lt => FALSE,
                    Operator::Ne => "({0} IS NOT NULL)",
                    _ => "({0} IS NULL)",
                };
                self.template(test, slice::from_ref(other))
            }
            (
                _,
                [subject, list @ Term::Call(Function::TextOrBytes, _)]
                | [list @ Term::Call(Function::TextOrBytes, _), subject],
            ) => {
                let test = if operator == Operator::Ne {
                    "(({0} IN ({1})) IS NOT TRUE)"
                } else {
                    "({0} IN ({1}))"
                };
                self.never_null(nulls, |this| this.template(test, &[subject.clone(), list.clone()]))
            }
            (Operator::Ne, _) => self.template(self.dialect.distinct(), terms),
            // Null equals null, and only when neither side is a literal can both be null.
            (Operator::Eq, _) if !terms.iter().any(Term::is_value) => {
                self.template(self.dialect.same(), terms)
            }
            (Operator::Ge | Operator::Le, _) if !terms.iter().any(Term::is_value) => {
                self.push("(");
                self.never_null(nulls, |this| this.template(plain, terms))?;
                self.template(" OR ({0} IS NULL AND {1} IS NULL))", terms)
            }
            _ => self.never_null(nulls, |this| this.template(plain, terms)),
        }
    }

    pub(super) fn membership<'e>(
        &mut self,
        left: &'e Expr<'e>,
        list: &'e Expr<'e>,
        nulls: Nulls,
    ) -> Result<(), Error> {
        let left = self.operand(left)?;
        left.check_repeatable()?;
        let Node::List(items) = &list.node else {
            return Err(
                FilterFault::Unsupported("`in` without a list of literals").at(list.span.start)
            );
        };
        // Each item may need another conversion of the left side. Items with the same conversion
        // share an `IN` list.
        let (mut lists, mut has_null) =
            (Vec::<(Term<'e>, Vec<Term<'e>>, Vec<Term<'e>>)>::new(), false);
        for item in items {
            let item = self.operand(item)?;
            let (at, is_literal) = (item.expr.span.start, item.term.is_value());
            let guards = left.check(&item, ValueUse::Equality)?;
            match pair(left.clone(), Operator::Eq, item, self.dialect)? {
                [_, Term::Null] => has_null = true,
                _ if !is_literal => {
                    return Err(FilterFault::Unsupported("`in` without a list of literals").at(at));
                }
                [subject, value] => {
                    // A column has few conversions, so look back only a little. An `f32` has one
                    // for each item, and a full search would be quadratic.
                    let mut recent = lists.iter_mut().rev().take(4);
                    match recent.find(|(other, _, same)| *other == subject && *same == guards) {
                        Some((_, values, _)) => values.push(value),
                        None => lists.push((subject, vec![value], guards)),
                    }
                }
            }
        }

        if has_null {
            self.template("({0} IS NULL OR ", slice::from_ref(&left.term))?;
        }
        if lists.is_empty() {
            self.push(FALSE);
        } else {
            self.never_null(nulls, |this| {
                this.parenthesized(lists.len() > 1, |this| {
                    this.balanced(
                        &lists,
                        Precedence::Or,
                        Precedence::Or,
                        &|this, (subject, values, guards), _| {
                            let subject = slice::from_ref(subject);
                            this.guarded(guards, Operator::In, subject, |this| {
                                this.list(subject, values)
                            })
                        },
                    )
                })
            })?;
        }
        if has_null {
            self.push(")");
        }
        Ok(())
    }

    fn list(&mut self, subject: &[Term<'_>], values: &[Term<'_>]) -> Result<(), Error> {
        self.template("({0} IN (", subject)?;
        for (index, value) in values.iter().enumerate() {
            self.template(if index == 0 { "{0}" } else { ", {0}" }, slice::from_ref(value))?;
        }
        self.template("))", &[])
    }

    /// Writes `test` so that nothing is equal, greater or less where a column of `guards` holds a
    /// key: `(NOT <is key> AND <test>)`. The guard stands beside the test and does not wrap the
    /// column, so that the column's index and collation apply.
    pub(super) fn guarded(
        &mut self,
        guards: &[Term<'_>],
        operator: Operator,
        terms: &[Term<'_>],
        test: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        // PostgreSQL orders an `AND` as it likes, and reading text as a key's type could fail.
        let may_fail = terms.iter().any(|term| matches!(term, Term::Call(Function::Record, _)));
        let (open, close) = match (may_fail, operator == Operator::Ne) {
            (false, false) => ("(NOT {0} AND ", ")"),
            (false, true) => ("({0} OR ", ")"),
            (true, false) => ("(CASE WHEN {0} THEN FALSE ELSE ", " END)"),
            (true, true) => ("(CASE WHEN {0} THEN TRUE ELSE ", " END)"),
        };
        for column in guards {
            self.template(open, &[column.clone().wrapped_in(Function::IsKey)])?;
        }
        self.with_stack_use(3 * guards.len(), test)?;
        guards.iter().for_each(|_| self.push(close));
        Ok(())
    }

    fn never_null(
        &mut self,
        nulls: Nulls,
        comparison: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (open, close) = match nulls {
            Nulls::AreFalse => ("", ""),
            Nulls::Matter => ("(", " IS TRUE)"),
        };
        self.push(open);
        comparison(self)?;
        self.push(close);
        Ok(())
    }

    pub(super) fn operand<'e>(&self, expr: &'e Expr<'e>) -> Result<Operand<'e>, Error> {
        Operand::new(self.field_table, self.dialect, expr)
    }
}
