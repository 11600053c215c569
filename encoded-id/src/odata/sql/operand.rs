//! The two sides of a comparison: what they are, and whether they go together.

use std::string::ToString;

use super::SqlValue;
use super::column::column;
use super::dialect::{Dialect, Function, Search};
use super::literal::{bound_key, value};
use super::term::{Term, Type};
use crate::odata::error::{Error, Fault};
use crate::odata::key;
use crate::odata::syntax::{Expr, Node};
use crate::table::Table;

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
            Type::Unknown => Ok(self.term.through(Function::Text)),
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

    /// Both sides, converted so that the database can compare them.
    pub(super) fn pair(self, other: Self) -> Result<[Term<'e>; 2], Error> {
        // The side that is not a literal decides.
        if self.term.is_value() && !other.term.is_value()
            || matches!(other.ty, Type::Id(_)) && !matches!(self.ty, Type::Id(_))
        {
            return other.pair(self).map(|[other, this]| [this, other]);
        }
        let literal = other.term.is_value();
        Ok(match (self.ty, other.ty, &other.term) {
            (Type::Id(target), ..) => match key::id(target, other.expr)? {
                Some(parsed) => [self.term, bound_key(parsed.key, other.expr.span.start)?],
                None => [self.term, Term::Null],
            },
            (Type::Null, ..) | (_, Type::Null, _) => [self.term, other.term],
            (Type::Secret(_), ..) => return Err(self.mismatch("null")),
            (_, Type::Secret(_), _) => return Err(other.mismatch("null")),
            (Type::Guid, Type::Text, Term::Value(SqlValue::Text(text))) => match text.parse() {
                Ok(guid) => [self.term, Term::Value(SqlValue::Guid(guid))],
                Err(_) => return Err(other.mismatch("a GUID")),
            },
            (Type::Text, Type::Guid, Term::Value(SqlValue::Guid(guid))) => {
                [self.term, Term::Value(SqlValue::Text(guid.to_string()))]
            }
            // ISO dates sort as text, so text is compared with the date as written.
            (Type::Text, Type::Date, Term::Call(_, text)) => [self.term, text[0].clone()],
            (Type::Text, Type::Instant, _) if !self.term.is_value() => {
                [self.term.through(Function::TextInstant), other.term]
            }
            (Type::Unknown, Type::Instant, _) => [self.term.through(Function::Instant), other.term],
            (Type::Unknown, Type::Text, _) if literal => {
                [self.term.through(Function::Text), other.term]
            }
            (Type::Unknown, ..) | (_, Type::Unknown, _) => [self.term, other.term],
            (a, b, _) if std::mem::discriminant(&a) == std::mem::discriminant(&b) => {
                [self.term, other.term]
            }
            _ if matches!(self.term, Term::Condition(_)) => return Err(self.mismatch("a value")),
            (ty, ..) => return Err(other.mismatch(ty.describe())),
        })
    }
}

/// A function of strings that gives a value: how many it takes, and the type that it gives.
fn function(name: &str) -> Option<(Function, usize, Type)> {
    let functions = [
        ("tolower", (Function::Lower, 1, Type::Text)),
        ("toupper", (Function::Upper, 1, Type::Text)),
        ("length", (Function::Length, 1, Type::Number)),
        ("indexof", (Function::IndexOf, 2, Type::Number)),
    ];
    functions
        .into_iter()
        .find_map(|(known, found)| name.eq_ignore_ascii_case(known).then_some(found))
}
