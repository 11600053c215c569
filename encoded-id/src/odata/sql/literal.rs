//! Literals as values to bind.

use std::string::{String, ToString};

use jiff::civil::{Date, DateTime};

use super::SqlValue;
use super::dialect::{Dialect, Function};
use super::term::{Precision, SqlType, Term};
use super::{number, time};
use crate::odata::error::{Error, FilterFault};
use crate::odata::key::ColumnKey;
use crate::odata::syntax::{Literal, LiteralKind};

pub(super) fn value<'e>(
    literal: &Literal<'_>,
    dialect: Dialect,
) -> Result<(Term<'e>, SqlType), Error> {
    let Literal { text, at, .. } = *literal;
    let expected = |what| FilterFault::Expected(what).at(at);
    Ok(match literal.kind {
        LiteralKind::Null => (Term::Null, SqlType::Null),
        LiteralKind::Boolean => {
            (Term::Value(SqlValue::Boolean(text.eq_ignore_ascii_case("true"))), SqlType::Boolean)
        }
        // The other side is not known yet, so bind the number as a float would need it. `pair`
        // binds it again to suit a column.
        LiteralKind::Integer | LiteralKind::Decimal => {
            let term =
                number::bind(text, Precision::Float64, dialect).map_err(|fault| fault.at(at))?;
            (term, SqlType::Number(Precision::Exact))
        }
        LiteralKind::String | LiteralKind::JsonString => {
            (Term::Value(string(literal.string()?.unwrap_or_default().into(), at)?), SqlType::Text)
        }
        LiteralKind::Guid => (
            Term::Value(SqlValue::Guid(text.parse().map_err(|_| expected("a GUID"))?)),
            SqlType::Guid,
        ),
        LiteralKind::Date => {
            (date(time::date(text).ok_or_else(|| expected("a date that exists"))?), SqlType::Date)
        }
        LiteralKind::DateTime => {
            let utc = time::utc(text).ok_or_else(|| expected("a date and time that exist"))?;
            (instant(utc, dialect), SqlType::Instant)
        }
        LiteralKind::Other => match literal.enum_member() {
            Some(member) => (Term::Value(string(member.into(), at)?), SqlType::Text),
            None => return Err(FilterFault::Unsupported("this type of literal").at(at)),
        },
    })
}

pub(super) fn date<'e>(date: Date) -> Term<'e> {
    Term::Value(SqlValue::Text(date.to_string())).wrapped_in(Function::Date)
}

pub(super) fn instant<'e>(utc: DateTime, dialect: Dialect) -> Term<'e> {
    Term::Value(SqlValue::Text(dialect.instant(utc))).wrapped_in(Function::TextInstant)
}

pub(super) fn bound_key<'e>(key: ColumnKey, at: usize) -> Result<Term<'e>, Error> {
    match key {
        ColumnKey::Integer(key) => Ok(integer(key)),
        ColumnKey::Text(key) => string(key, at).map(Term::Untyped),
        ColumnKey::Uuid(key) => Ok(Term::Value(SqlValue::Guid(key))),
    }
}

fn integer<'e>(number: i128) -> Term<'e> {
    match number.try_into() {
        Ok(number) => Term::Value(SqlValue::Integer(number)),
        Err(_) => Term::Value(SqlValue::Text(number.to_string())).wrapped_in(Function::BigInteger),
    }
}

/// PostgreSQL refuses a NUL, and SQLite's string functions stop at one.
fn string(text: String, at: usize) -> Result<SqlValue, Error> {
    if text.contains('\0') {
        return Err(FilterFault::Unsupported("a NUL character").at(at));
    }
    Ok(SqlValue::Text(text))
}
