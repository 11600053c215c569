//! A number in a filter, as exactly as the column beside it holds one.

use std::{format, vec};

use super::SqlValue;
use super::dialect::{Dialect, Function};
use super::term::{Precision, Term};
use crate::fields::decimal::Decimal;
use crate::odata::error::FilterFault;
use crate::odata::syntax::Operator;

/// The two sides of `column operator text`, where `text` is a number.
pub(super) fn compare<'e>(
    (column, precision): (Term<'e>, Precision),
    operator: Operator,
    text: &str,
    dialect: Dialect,
) -> Result<[Term<'e>; 2], FilterFault> {
    let Some((low, high)) = (precision == Precision::Float32).then(|| f32_bounds(text)).flatten()
    else {
        return Ok([column, bind(text, precision, dialect)?]);
    };
    let [low, high] = [low, high].map(|bound| Term::Value(SqlValue::Float(bound)));
    Ok(match operator {
        Operator::Ge | Operator::Lt => [column, low],
        Operator::Gt | Operator::Le => [column, high],
        _ => [
            Term::call(Function::Between, vec![column, low, high]),
            Term::Value(SqlValue::Boolean(true)),
        ],
    })
}

/// The least and greatest `f64` that read as the same `f32` as `text`. A column may hold any.
fn f32_bounds(text: &str) -> Option<(f64, f64)> {
    let value = text.parse().ok().filter(|value: &f32| value.abs() < f32::MAX)?;
    let edge = |neighbour: f32, inwards: fn(f64) -> f64| {
        let middle = f64::midpoint(value.into(), neighbour.into());
        if middle as f32 == value { middle } else { inwards(middle) }
    };
    Some((edge(value.next_down(), f64::next_up), edge(value.next_up(), f64::next_down)))
}

pub(super) fn bind<'e>(
    text: &str,
    precision: Precision,
    dialect: Dialect,
) -> Result<Term<'e>, FilterFault> {
    const TOO_LARGE: FilterFault = FilterFault::Expected("a smaller number");
    if let Ok(integer) = text.parse() {
        return Ok(Term::Value(SqlValue::Integer(integer)));
    }
    let float = text.parse().ok().filter(|float: &f64| float.is_finite()).ok_or(TOO_LARGE)?;
    let decimal = Decimal::parse(text).ok_or(TOO_LARGE)?;
    let whole_digits = decimal.digits.len() as i64 + decimal.exponent;
    let exact = |function| Ok(Term::Value(SqlValue::Text(text.into())).wrapped_in(function));

    let is_float = matches!(precision, Precision::Float32 | Precision::Float64);
    let round_trips = Decimal::parse(&format!("{float:e}")).as_ref() == Some(&decimal);
    let is_small = precision == Precision::Integer && float.abs() < 1e15;
    if round_trips && (is_float || is_small) {
        return Ok(Term::Value(SqlValue::Float(float)));
    }
    if let (Dialect::Sqlite, Some(integer)) = (dialect, as_i64(&decimal)) {
        return Ok(Term::Value(SqlValue::Integer(integer)));
    }
    // The limits are those of MySQL's `DECIMAL`.
    match dialect {
        Dialect::Sqlite if is_float => Ok(Term::Value(SqlValue::Float(float))),
        // SQLite would round it to the least integer that it can store.
        Dialect::Sqlite if decimal.exponent >= 0 && float == i64::MIN as f64 => {
            Ok(Term::Value(SqlValue::Float(float.next_down())))
        }
        _ if decimal.exponent >= 0 && whole_digits <= 65 => exact(Function::BigInteger),
        Dialect::Postgres | Dialect::MySql if decimal.exponent >= -30 && whole_digits <= 35 => {
            exact(Function::Decimal)
        }
        _ if round_trips || is_float => Ok(Term::Value(SqlValue::Float(float))),
        _ => Err(FilterFault::Unsupported("a number with more digits than the database compares")),
    }
}

fn as_i64(decimal: &Decimal) -> Option<i64> {
    let digits: i128 = format!("0{}", decimal.digits).parse().ok()?;
    let size = digits.checked_mul(10_i128.checked_pow(decimal.exponent.try_into().ok()?)?)?;
    if decimal.negative { -size } else { size }.try_into().ok()
}
