//! One side of a comparison: its SQL, its type, and whether it may hold a key.

use std::vec::Vec;

use super::column::column;
use super::dialect::{Dialect, Function, Search};
use super::literal;
use super::term::{ColumnHint, Precision, SqlType, Term};
use crate::fields::FieldTable;
use crate::fields::admit::{Admitted, ValueUse};
use crate::odata::error::{Error, FilterFault};
use crate::odata::syntax::{Expr, Node};
use crate::odata::value::FieldValue;

#[derive(Clone)]
pub(super) struct Operand<'e> {
    pub(super) expr: &'e Expr<'e>,
    pub(super) term: Term<'e>,
    pub(super) ty: SqlType,
    /// The field that this names, unless that is an id.
    pub(super) value: Option<FieldValue>,
    /// The columns in it that must match nothing if they turn out to hold keys.
    pub(super) guards: Vec<Term<'e>>,
}

impl<'e> Operand<'e> {
    pub(super) fn new(
        field_table: FieldTable,
        dialect: Dialect,
        expr: &'e Expr<'e>,
    ) -> Result<Self, Error> {
        let unsupported = |what| Err(FilterFault::Unsupported(what).at(expr.span.start));
        let of = |(term, ty)| Self { expr, term, ty, value: None, guards: Vec::new() };
        match &expr.node {
            Node::Literal(literal) => literal::value(literal, dialect).map(of),
            Node::Path(segments) => {
                let (term, ty, value) = column(field_table, segments)?;
                Ok(Self { value, ..of((term, ty)) })
            }
            Node::Call(name, arguments) if Search::named(name).is_none() => {
                let Some((function, count, ty)) = function(name) else {
                    return Err(FilterFault::function(name).at(expr.span.start));
                };
                if arguments.len() != count {
                    let expected = if count == 1 { "one argument" } else { "two arguments" };
                    return Err(FilterFault::Expected(expected).at(expr.span.start));
                }
                let mut guards = Vec::new();
                let texts = (0..count).map(|at| {
                    let other = arguments.get(1 - at);
                    Self::new(field_table, dialect, &arguments[at])?.text(other, &mut guards)
                });
                let term = Term::call(function, texts.collect::<Result<_, _>>()?);
                Ok(Self { guards, ..of((term, ty)) })
            }
            Node::Call(..) | Node::Not(_) | Node::Chain(..) => {
                Ok(of((Term::Condition(expr), SqlType::Boolean)))
            }
            Node::Negate(_) => unsupported("arithmetic"),
            Node::List(_) | Node::Object(_) => unsupported("an array or an object as a value"),
        }
    }

    /// The field that this names, if it may hold a key.
    pub(super) fn restricted_value(&self) -> Option<FieldValue> {
        self.value.filter(|value| !value.is_unrestricted())
    }

    pub(super) fn is_never_null(&self) -> bool {
        let own = self.value.map(|value| value.field.own_shape());
        own.is_some_and(|own| own.scalar().is_some() && !own.is_nullable())
    }

    /// Checks that this may be compared with `other`, and gives the columns to guard.
    pub(super) fn check(&self, other: &Self, usage: ValueUse) -> Result<Vec<Term<'e>>, Error> {
        let Some(value) = self.restricted_value() else { return Ok(self.guards.clone()) };
        let at = self.expr.span.start;
        let is_allowed = match (other.ty, other.restricted_value()) {
            (_, Some(other)) if value.may_equal_same_type(other, usage) => return Ok(Vec::new()),
            (_, Some(other)) => value.may_compare_with(other),
            (SqlType::Text, _) => value.may_be_text(),
            (SqlType::Boolean, _) => value.may_be_plain(),
            (SqlType::Unknown(ColumnHint::Scalar(scalar)), _) => {
                value.may_be_text() && scalar.is_never_number()
            }
            _ => false,
        };
        let admitted = match value.admit(at, other.expr, usage) {
            Some(admitted) => admitted?,
            None if is_allowed => Admitted::AsText,
            None => return Err(value.misuse(at)),
        };
        // SQLite and MySQL keep a boolean as an integer.
        let is_boolean = matches!(other.ty, SqlType::Boolean);
        Ok(self
            .guard()
            .filter(|_| admitted == Admitted::AsText && !is_boolean)
            .into_iter()
            .collect())
    }

    /// The column to guard against holding keys, if its field's type does not show what it holds.
    pub(super) fn guard(&self) -> Option<Term<'e>> {
        matches!(self.ty, SqlType::Unknown(ColumnHint::Parsed | ColumnHint::Unseen))
            .then(|| self.term.clone())
    }

    /// This operand as the argument of a string function. The `other` argument may be evidence that
    /// the field holds no key; without that, its column is added to `guards`.
    pub(super) fn text(
        mut self,
        other: Option<&Expr<'_>>,
        guards: &mut Vec<Term<'e>>,
    ) -> Result<Term<'e>, Error> {
        if let Some(value) = self.restricted_value() {
            let at = self.expr.span.start;
            let admitted = other.and_then(|other| value.admit(at, other, ValueUse::Search));
            if admitted.transpose()? != Some(Admitted::Freely) {
                value.may_be_text().then_some(()).ok_or_else(|| value.misuse(at))?;
                guards.extend(self.guard());
            }
        }
        guards.append(&mut self.guards);
        match self.ty {
            SqlType::Text | SqlType::Null => Ok(self.term),
            SqlType::Unknown(_) => Ok(self.term.wrapped_in(Function::Text)),
            _ => Err(self.mismatch("a string")),
        }
    }

    /// Refuses a condition as an operand that may be written twice, as nested ones would double the
    /// SQL at every level.
    pub(super) fn check_repeatable(&self) -> Result<(), Error> {
        match self.term {
            Term::Condition(_) => Err(self.mismatch("a value")),
            _ => Ok(()),
        }
    }

    pub(super) fn mismatch(&self, expected: &'static str) -> Error {
        let fault = match (self.ty, &self.term) {
            (SqlType::Id(_), _) => FilterFault::IdUse,
            // The condition has not been examined yet, and may turn out to be arithmetic.
            (_, Term::Condition(_)) => {
                FilterFault::Unsupported("a condition or arithmetic as this value")
            }
            _ => FilterFault::TypeMismatch(expected),
        };
        fault.at(self.expr.span.start)
    }
}

/// A function of strings that gives a value: how many it takes, and the type that it gives.
fn function(name: &str) -> Option<(Function, usize, SqlType)> {
    let functions = [
        ("tolower", (Function::Lower, 1, SqlType::Text)),
        ("toupper", (Function::Upper, 1, SqlType::Text)),
        ("length", (Function::Length, 1, SqlType::Number(Precision::Integer))),
        ("indexof", (Function::IndexOf, 2, SqlType::Number(Precision::Integer))),
    ];
    functions
        .into_iter()
        .find_map(|(known, found)| name.eq_ignore_ascii_case(known).then_some(found))
}
