//! Writes the boolean structure of a filter as SQL.
//!
//! A SQL parser keeps an operator and its left side on its stack while it reads the right side, and
//! old SQLite has a small stack. So the most deeply nested operand goes first, and no needless
//! parentheses are written.

use std::iter;
use std::vec::Vec;

use super::dialect::{Dialect, Search};
use super::term::{ColumnHint, SqlType, Term};
use super::writer::{Nulls, Precedence, SqlWriter};
use crate::fields::Scalar;
use crate::odata::error::{Error, FilterFault};
use crate::odata::syntax::{Expr, Node, Operator};

/// An operand that nests less than this stays where the client put it.
const SHALLOW: usize = 3;

impl SqlWriter<'_> {
    /// Writes `expr`, in parentheses if it binds less tightly than the `outer` expression.
    pub(super) fn condition<'e>(
        &mut self,
        expr: &'e Expr<'e>,
        nulls: Nulls,
        outer: Precedence,
    ) -> Result<(), Error> {
        let unsupported = |what| Err(FilterFault::Unsupported(what).at(expr.span.start));
        match &expr.node {
            Node::Not(operand) if self.dialect == Dialect::Sqlite => {
                self.test_after(operand, " = 0", &[], outer)
            }
            Node::Not(operand) => self.template("(NOT {0})", &[Term::Condition(operand)]),
            Node::Chain(first, rest) => match rest.as_slice() {
                [(operator @ (Operator::And | Operator::Or), _), ..] => {
                    let operands =
                        iter::once(&**first).chain(rest.iter().map(|(_, operand)| operand));
                    let connective =
                        if *operator == Operator::And { Precedence::And } else { Precedence::Or };
                    self.parenthesized(outer > connective, |this| {
                        this.junction(operands.collect(), connective, nulls)
                    })
                }
                [(Operator::Additive | Operator::Multiplicative, _), ..] => {
                    unsupported("arithmetic")
                }
                [(Operator::Has, _), ..] => unsupported("`has`"),
                [(Operator::In, list)] => self.membership(first, list, nulls),
                [(operator, second)] => self.comparison(first, *operator, second, nulls, outer),
                _ => unsupported("a chain of comparisons without parentheses"),
            },
            Node::Call(name, arguments) => {
                let Some(search) = Search::named(name) else { return self.boolean(expr) };
                let [text, part] = arguments.as_slice() else {
                    return Err(FilterFault::Expected("two arguments").at(expr.span.start));
                };
                let mut guards = Vec::new();
                let text_term = self.operand(text)?.text(Some(part), &mut guards)?;
                let terms = [text_term, self.operand(part)?.text(Some(text), &mut guards)?];
                self.guarded(&guards, Operator::Eq, &terms, |this| {
                    this.template(this.dialect.search(search), &terms)
                })
            }
            _ => self.boolean(expr),
        }
    }

    /// Writes a value that stands for a condition, as in `$filter=is_open`.
    fn boolean<'e>(&mut self, expr: &'e Expr<'e>) -> Result<(), Error> {
        let operand = self.operand(expr)?;
        if let Some(value) = operand.restricted_value() {
            return Err(value.misuse(expr.span.start));
        }
        match operand.ty {
            SqlType::Boolean
            | SqlType::Null
            | SqlType::Unknown(ColumnHint::Scalar(Scalar::Boolean)) => {
                self.template("({0})", &[operand.term])
            }
            _ => Err(operand.mismatch("a condition")),
        }
    }

    /// Writes `condition`, and then a `test` of its value.
    pub(super) fn test_after<'e>(
        &mut self,
        condition: &'e Expr<'e>,
        test: &'static str,
        terms: &[Term<'e>],
        outer: Precedence,
    ) -> Result<(), Error> {
        self.parenthesized(outer > Precedence::Test, |this| {
            this.condition(condition, Nulls::Matter, Precedence::Test)?;
            this.template(test, terms)
        })
    }

    fn junction<'e>(
        &mut self,
        mut operands: Vec<&'e Expr<'e>>,
        connective: Precedence,
        nulls: Nulls,
    ) -> Result<(), Error> {
        let write =
            |this: &mut Self, operand: &&'e Expr<'e>, outer| this.condition(operand, nulls, outer);
        let depths = operands.iter().map(|operand| depth(operand)).enumerate().rev();
        let deepest =
            (self.dialect == Dialect::Sqlite).then(|| depths.max_by_key(|&(_, depth)| depth));
        let Some((at, SHALLOW..)) = deepest.flatten() else {
            return self.balanced(&operands, connective, connective, &write);
        };
        self.condition(operands.remove(at), nulls, connective)?;
        self.right_side(&operands, connective, &write)
    }

    /// Halves the chain, as databases limit the depth of an expression: SQLite to 1,000.
    pub(super) fn balanced<T>(
        &mut self,
        operands: &[T],
        connective: Precedence,
        outer: Precedence,
        write: &impl Fn(&mut Self, &T, Precedence) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if let [only] = operands {
            return write(self, only, outer);
        }
        // The right half is the smaller, as only a right side uses the parser's stack.
        let (left, right) = operands.split_at(operands.len().div_ceil(2));
        self.parenthesized(outer > connective, |this| {
            this.balanced(left, connective, connective, write)?;
            this.right_side(right, connective, write)
        })
    }

    fn right_side<T>(
        &mut self,
        operands: &[T],
        connective: Precedence,
        write: &impl Fn(&mut Self, &T, Precedence) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (word, tighter) = if connective == Precedence::Or {
            (" OR ", Precedence::And)
        } else {
            (" AND ", Precedence::Test)
        };
        self.push(word);
        self.with_stack_use(2, |this| this.balanced(operands, connective, tighter, write))
    }
}

fn depth(expr: &Expr<'_>) -> usize {
    match &expr.node {
        Node::Not(operand) => 1 + depth(operand),
        Node::Chain(first, rest) => {
            1 + rest.iter().map(|(_, operand)| depth(operand)).fold(depth(first), usize::max)
        }
        _ => 0,
    }
}
