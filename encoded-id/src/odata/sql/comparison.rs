//! Writes comparisons as SQL.
//!
//! OData's comparisons are never null, while SQL's are null when a side is. Under `and` and `or`
//! alone that makes no difference to a `WHERE`, so there they stay plain and can use an index.

use std::vec::Vec;
use std::{slice, vec};

use super::dialect::Dialect;
use super::operand::Operand;
use super::pair::pair;
use super::term::{Term, Type};
use super::writer::{Binding, Nulls, Writer};
use crate::odata::error::{Error, Fault};
use crate::odata::syntax::{Expr, Node, Operator};

const FALSE: &str = "(1 = 0)";

impl Writer {
    pub(super) fn comparison<'e>(
        &mut self,
        left: &'e Expr<'e>,
        operator: Operator,
        right: &'e Expr<'e>,
        nulls: Nulls,
        around: Binding,
    ) -> Result<(), Error> {
        let (left, right) = (self.operand(left)?, self.operand(right)?);
        if !matches!(operator, Operator::Eq | Operator::Ne) {
            left.check_repeatable()?;
            right.check_repeatable()?;
            if let Some(id) =
                [&left, &right].into_iter().find(|side| matches!(side.ty, Type::Id(_)))
            {
                return Err(Fault::IdUse.at(id.expr.span.start));
            }
        }
        let terms = pair(left, operator, right, self.dialect)?;
        if let [Term::Condition(condition), other] | [other, Term::Condition(condition)] = &terms
            && self.dialect == Dialect::Sqlite
        {
            let test = if operator == Operator::Ne { " IS NOT {0}" } else { " IS {0}" };
            return self.test_after(condition, test, slice::from_ref(other), around);
        }
        let plain = match operator {
            Operator::Gt => "({0} > {1})",
            Operator::Ge => "({0} >= {1})",
            Operator::Lt => "({0} < {1})",
            Operator::Le => "({0} <= {1})",
            _ => "({0} = {1})",
        };
        match (operator, &terms) {
            (_, [Term::Null, other] | [other, Term::Null]) => {
                let test = match operator {
                    Operator::Gt | Operator::Lt => FALSE,
                    Operator::Ne => "({0} IS NOT NULL)",
                    _ => "({0} IS NULL)",
                };
                self.template(test, slice::from_ref(other))
            }
            (Operator::Ne, _) => self.template(self.dialect.distinct(), &terms),
            // Null equals null, and only when neither side is a literal can both be null.
            (Operator::Eq, _) if !terms.iter().any(Term::is_value) => {
                self.template(self.dialect.same(), &terms)
            }
            (Operator::Ge | Operator::Le, _) if !terms.iter().any(Term::is_value) => {
                self.push("(");
                self.never_null(nulls, |this| this.template(plain, &terms))?;
                self.template(" OR ({0} IS NULL AND {1} IS NULL))", &terms)
            }
            _ => self.never_null(nulls, |this| this.template(plain, &terms)),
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
            return Err(Fault::Unsupported("`in` without a list of literals").at(list.span.start));
        };
        // The left side is converted to suit each item, and those that it suits alike share a list.
        let (mut lists, mut has_null) = (Vec::<(Term<'e>, Vec<Term<'e>>)>::new(), false);
        for item in items {
            let item = self.operand(item)?;
            let (at, is_literal) = (item.expr.span.start, item.term.is_value());
            match pair(left.clone(), Operator::Eq, item, self.dialect)? {
                [_, Term::Null] => has_null = true,
                _ if !is_literal => {
                    return Err(Fault::Unsupported("`in` without a list of literals").at(at));
                }
                [subject, value] => match lists.last_mut() {
                    Some((last, values)) if *last == subject => values.push(value),
                    _ => lists.push((subject, vec![value])),
                },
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
                        Binding::Or,
                        Binding::Or,
                        &|this, (subject, values), _| {
                            this.template("({0} IN (", slice::from_ref(subject))?;
                            for (index, value) in values.iter().enumerate() {
                                this.template(
                                    if index == 0 { "{0}" } else { ", {0}" },
                                    slice::from_ref(value),
                                )?;
                            }
                            this.template("))", &[])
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
        Operand::new(self.table, self.dialect, expr)
    }
}
