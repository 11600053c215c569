//! The two sides of a comparison: what they are.

use super::column::column;
use super::dialect::{Dialect, Function, Search};
use super::literal::value;
use super::term::{Precision, Term, Type};
use crate::fields::Table;
use crate::odata::error::{Error, Fault};
use crate::odata::syntax::{Expr, Node};

#[derive(Clone)]
pub(super) struct Operand<'e> {
    pub(super) expr: &'e Expr<'e>,
    pub(super) term: Term<'e>,
    pub(super) ty: Type,
}

impl<'e> Operand<'e> {
    pub(super) fn new(table: Table, dialect: Dialect, expr: &'e Expr<'e>) -> Result<Self, Error> {
        let unsupported = |what| Err(Fault::Unsupported(what).at(expr.span.start));
        let (term, ty) = match &expr.node {
            Node::Literal(literal) => value(literal, dialect)?,
            Node::Path(segments) => column(table, segments)?,
            Node::Call(name, arguments) if let Some((function, count, ty)) = function(name) => {
                if arguments.len() != count {
                    let expected = if count == 1 { "one argument" } else { "two arguments" };
                    return Err(Fault::Expected(expected).at(expr.span.start));
                }
                let texts = arguments.iter().map(|text| Self::new(table, dialect, text)?.text());
                (Term::call(function, texts.collect::<Result<_, _>>()?), ty)
            }
            Node::Call(name, _) if Search::named(name).is_none() => {
                return Err(Fault::function(name).at(expr.span.start));
            }
            Node::Call(..) | Node::Not(_) | Node::Chain(..) => {
                (Term::Condition(expr), Type::Boolean)
            }
            Node::Negate(_) => return unsupported("arithmetic"),
            Node::List(_) | Node::Object(_) => {
                return unsupported("an array or an object as a value");
            }
        };
        Ok(Self { expr, term, ty })
    }

    /// The argument of a string function.
    pub(super) fn text(self) -> Result<Term<'e>, Error> {
        match self.ty {
            Type::Text | Type::Null => Ok(self.term),
            Type::Unknown(_) => Ok(self.term.through(Function::Text)),
            _ => Err(self.mismatch("a string")),
        }
    }

    /// Some operands are written twice. Nested conditions would then double at every level.
    pub(super) fn check_repeatable(&self) -> Result<(), Error> {
        match self.term {
            Term::Condition(_) => Err(self.mismatch("a value")),
            _ => Ok(()),
        }
    }

    pub(super) fn mismatch(&self, expected: &'static str) -> Error {
        let fault = match (self.ty, &self.term) {
            (Type::Secret(place), _) => return place.misuse(self.expr.span.start),
            (Type::Id(_), _) => Fault::IdUse,
            // What the condition is was never looked at, and it may be arithmetic.
            (_, Term::Condition(_)) => {
                Fault::Unsupported("a condition or arithmetic as this value")
            }
            _ => Fault::TypeMismatch(expected),
        };
        fault.at(self.expr.span.start)
    }
}

/// A function of strings that gives a value: how many it takes, and the type that it gives.
fn function(name: &str) -> Option<(Function, usize, Type)> {
    let functions = [
        ("tolower", (Function::Lower, 1, Type::Text)),
        ("toupper", (Function::Upper, 1, Type::Text)),
        ("length", (Function::Length, 1, Type::Number(Precision::Integer))),
        ("indexof", (Function::IndexOf, 2, Type::Number(Precision::Integer))),
    ];
    functions
        .into_iter()
        .find_map(|(known, found)| name.eq_ignore_ascii_case(known).then_some(found))
}
