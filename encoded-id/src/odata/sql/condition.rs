//! Writes the boolean structure of a filter as SQL.
//!
//! OData's comparisons are never null, while SQL's are null when a side is. Under `and` and `or`
//! alone that makes no difference to a `WHERE`, so there they stay plain and can use an index.

use std::string::String;
use std::vec::Vec;
use std::{iter, slice, vec};

use super::Sql;
use super::dialect::{Dialect, Search};
use super::operand::Operand;
use super::pair::pair;
use super::term::{Term, Type};
use crate::odata::error::{Error, Fault};
use crate::odata::syntax::{Expr, Node, Operator};
use crate::table::{Scalar, Table};

pub(super) fn translate(table: Table, expr: &Expr<'_>, dialect: Dialect) -> Result<Sql, Error> {
    let mut writer =
        Writer { table, dialect, sql: Sql { clause: String::new(), values: Vec::new() } };
    writer.condition(expr, Nulls::AreFalse)?;
    Ok(writer.sql)
}

/// What the expression around a condition makes of a null.
#[derive(Clone, Copy)]
enum Nulls {
    AreFalse,
    Matter,
}

const FALSE: &str = "(1 = 0)";

struct Writer {
    table: Table,
    dialect: Dialect,
    sql: Sql,
}

impl Writer {
    fn condition<'e>(&mut self, expr: &'e Expr<'e>, nulls: Nulls) -> Result<(), Error> {
        let unsupported = |what| Err(Fault::Unsupported(what).at(expr.span.start));
        match &expr.node {
            Node::Not(operand) => self.template("(NOT {0})", &[Term::Condition(operand)]),
            Node::Chain(first, rest) => match rest.as_slice() {
                [(operator @ (Operator::And | Operator::Or), _), ..] => {
                    let operands: Vec<_> = iter::once(&**first)
                        .chain(rest.iter().map(|(_, operand)| operand))
                        .collect();
                    self.balanced(
                        &operands,
                        if *operator == Operator::And { " AND " } else { " OR " },
                        &|this, operand| this.condition(operand, nulls),
                    )
                }
                [(Operator::Additive | Operator::Multiplicative, _), ..] => {
                    unsupported("arithmetic")
                }
                [(Operator::Has, _), ..] => unsupported("`has`"),
                [(Operator::In, list)] => self.membership(first, list, nulls),
                [(operator, second)] => self.comparison(first, *operator, second, nulls),
                _ => unsupported("a chain of comparisons without parentheses"),
            },
            Node::Call(name, arguments) if let Some(search) = Search::named(name) => {
                let [text, part] = arguments.as_slice() else {
                    return Err(Fault::Expected("two arguments").at(expr.span.start));
                };
                let terms = [self.operand(text)?.text()?, self.operand(part)?.text()?];
                self.template(self.dialect.search(search), &terms)
            }
            _ => match self.operand(expr)? {
                Operand {
                    ty: Type::Boolean | Type::Null | Type::Unknown(Scalar::Boolean),
                    term,
                    ..
                } => self.template("({0})", &[term]),
                operand => Err(operand.mismatch("a condition")),
            },
        }
    }

    /// Halves the chain, as databases limit the depth of an expression: SQLite to 1,000.
    fn balanced<T>(
        &mut self,
        operands: &[T],
        joint: &str,
        write: &impl Fn(&mut Self, &T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if let [only] = operands {
            return write(self, only);
        }
        let (left, right) = operands.split_at(operands.len() / 2);
        self.push("(");
        self.balanced(left, joint, write)?;
        self.push(joint);
        self.balanced(right, joint, write)?;
        self.push(")");
        Ok(())
    }

    fn comparison<'e>(
        &mut self,
        left: &'e Expr<'e>,
        operator: Operator,
        right: &'e Expr<'e>,
        nulls: Nulls,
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

    fn membership<'e>(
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
                this.balanced(&lists, " OR ", &|this, (subject, values)| {
                    this.template("({0} IN (", slice::from_ref(subject))?;
                    for (index, value) in values.iter().enumerate() {
                        this.template(
                            if index == 0 { "{0}" } else { ", {0}" },
                            slice::from_ref(value),
                        )?;
                    }
                    this.template("))", &[])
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

    fn operand<'e>(&self, expr: &'e Expr<'e>) -> Result<Operand<'e>, Error> {
        Operand::new(self.table, self.dialect, expr)
    }

    /// Writes one of our own templates. Nothing from the filter is ever part of one.
    fn template(&mut self, mut template: &'static str, terms: &[Term<'_>]) -> Result<(), Error> {
        while let Some((before, rest)) = template.split_once('{') {
            self.push(before);
            self.term(&terms[usize::from(rest.as_bytes()[0] - b'0')])?;
            template = &rest["0}".len()..];
        }
        self.push(template);
        Ok(())
    }

    fn term(&mut self, term: &Term<'_>) -> Result<(), Error> {
        match term {
            Term::Null => self.push("NULL"),
            Term::Column(name) => self.push(&self.dialect.identifier(name)),
            Term::Value(value) => {
                self.sql.values.push(value.clone());
                self.push(&self.dialect.placeholder(self.sql.values.len(), value));
            }
            Term::Untyped(value) => {
                self.sql.values.push(value.clone());
                self.push(&self.dialect.untyped_placeholder(self.sql.values.len()));
            }
            Term::Call(function, arguments) => {
                self.template(self.dialect.function(*function), arguments)?
            }
            Term::Condition(expr) => self.condition(expr, Nulls::Matter)?,
        }
        Ok(())
    }

    fn push(&mut self, text: &str) {
        self.sql.clause.push_str(text);
    }
}
