//! Converts the two sides of a comparison, so that the database compares them as clients expect.

use std::mem::discriminant;
use std::string::ToString;
use std::vec;

use jiff::civil::DateTime;

use super::dialect::{Dialect, Function, ISO_TIME};
use super::literal::{self, bound_key};
use super::operand::Operand;
use super::term::{ColumnHint, Precision, SqlType, Term};
use super::{SqlValue, number, time};
use crate::fields::Scalar;
use crate::fields::decimal::Decimal;
use crate::odata::error::Error;
use crate::odata::key;
use crate::odata::syntax::{LiteralKind, Node, Operator};

type Pair<'e> = [Term<'e>; 2];

pub(super) fn pair<'e>(
    left: Operand<'e>,
    operator: Operator,
    right: Operand<'e>,
    dialect: Dialect,
) -> Result<Pair<'e>, Error> {
    // Put the column or the id on the left, as its type decides the conversion.
    if left.term.is_value() && !right.term.is_value() && !matches!(right.ty, SqlType::Null)
        || matches!(right.ty, SqlType::Id(_)) && !matches!(left.ty, SqlType::Id(_))
    {
        return pair(right, operator.mirrored(), left, dialect).map(|[right, left]| [left, right]);
    }
    let at = right.expr.span.start;
    let text_of = |kinds: [LiteralKind; 2]| match right.expr.node {
        Node::Literal(literal) if kinds.contains(&literal.kind) => Some(literal.text),
        _ => None,
    };
    let number = text_of([LiteralKind::Integer, LiteralKind::Decimal]);
    if let (SqlType::Number(precision), Some(number)) = (left.ty, number) {
        return number::compare((left.term, precision), operator, number, dialect)
            .map_err(|fault| fault.at(at));
    }
    Ok(match (left.ty, right.ty, &right.term) {
        (SqlType::Id(target), ..) => match key::column_key(target, right.expr)? {
            Some(key) => [left.term, bound_key(key, at)?],
            None => [left.term, Term::Null],
        },
        (SqlType::Null, ..) | (_, SqlType::Null, _) => [left.term, right.term],

        (SqlType::Guid, SqlType::Text, Term::Value(SqlValue::Text(text))) => match text.parse() {
            Ok(guid) => [left.term, Term::Value(SqlValue::Guid(guid))],
            Err(_) => return Err(right.mismatch("a GUID")),
        },
        (SqlType::Text, SqlType::Text, Term::Value(text))
            if matches!(left.term, Term::Column(_)) =>
        {
            [left.term, Term::Untyped(text.clone())]
        }
        (SqlType::Text, SqlType::Guid, Term::Value(SqlValue::Guid(guid))) => {
            [left.term, Term::Value(SqlValue::Text(guid.to_string()))]
        }
        // ISO dates sort as text, so text is compared with the date as written.
        (SqlType::Text, SqlType::Date, Term::Call(_, text)) => [left.term, text[0].clone()],
        (SqlType::Text, SqlType::Instant, _) if !left.term.is_value() => {
            let pattern = Term::Value(SqlValue::Text(ISO_TIME.into()));
            [Term::call(Function::AnyTextInstant, vec![left.term, pattern]), right.term]
        }

        (SqlType::Unknown(hint), ..) => {
            let column = UnknownColumn { term: left.term, hint, operator, dialect };
            // PostgreSQL would take a date to start at midnight in the session's zone.
            let is_instant = matches!(right.ty, SqlType::Instant)
                || matches!(hint, ColumnHint::Scalar(Scalar::Instant | Scalar::DateTime))
                || dialect == Dialect::Postgres && hint != ColumnHint::Scalar(Scalar::Date);
            let time = text_of([LiteralKind::Date, LiteralKind::DateTime]).filter(|_| is_instant);
            if let Some(utc) = time.and_then(time::utc) {
                return Ok(column.with_instant(utc));
            }
            match (number, right.ty, &right.term) {
                (Some(number), ..) => column.with_number(number, at)?,
                (_, SqlType::Text, Term::Value(SqlValue::Text(text))) => {
                    column.with_string(text, &right)?
                }
                (_, SqlType::Guid, Term::Value(SqlValue::Guid(guid)))
                    if hint == ColumnHint::Parsed =>
                {
                    column.with_string(&guid.to_string(), &right)?
                }
                (_, SqlType::Text, text) if text.is_value() => {
                    [column.term.wrapped_in(Function::Text), right.term]
                }
                _ => [column.term, right.term],
            }
        }
        (_, SqlType::Unknown(_), _) => [left.term, right.term],
        (a, b, _) if discriminant(&a) == discriminant(&b) => [left.term, right.term],
        _ if matches!(left.term, Term::Condition(_)) => return Err(left.mismatch("a value")),
        (ty, ..) => return Err(right.mismatch(ty.describe())),
    })
}

/// A column whose type is not known, on the left of `operator`.
struct UnknownColumn<'e> {
    term: Term<'e>,
    hint: ColumnHint,
    operator: Operator,
    dialect: Dialect,
}

impl<'e> UnknownColumn<'e> {
    fn is_ordered(&self) -> bool {
        !matches!(self.operator, Operator::Eq | Operator::Ne)
    }

    fn with_number(self, number: &str, at: usize) -> Result<Pair<'e>, Error> {
        let scalar =
            if let ColumnHint::Scalar(scalar) = self.hint { scalar } else { Scalar::Other };
        let (is_ordered, column) = (self.is_ordered(), (self.term, Precision::of(scalar)));
        let [column, number] = number::compare(column, self.operator, number, self.dialect)
            .map_err(|fault| fault.at(at))?;
        // SQLite has no decimals, so they are often kept as text. A cast on either side makes it
        // compare numbers; on the right it leaves an index usable, but does not count in a list.
        let may_be_text = self.hint == ColumnHint::Parsed || scalar == Scalar::Decimal;
        Ok(match self.hint {
            _ if self.dialect != Dialect::Sqlite || !may_be_text => [column, number],
            _ if is_ordered => [column, number.wrapped_in(Function::Decimal)],
            // On the left, a cast would make 0 of every word.
            ColumnHint::Parsed => {
                let number = number.wrapped_in(Function::Decimal);
                let is_equal = Term::call(Function::Between, vec![column, number.clone(), number]);
                [is_equal, Term::Value(SqlValue::Boolean(true))]
            }
            _ => [column.wrapped_in(Function::Decimal), number],
        })
    }

    fn with_instant(self, utc: DateTime) -> Pair<'e> {
        if self.dialect != Dialect::Postgres {
            return [self.term.wrapped_in(Function::Instant), literal::instant(utc, self.dialect)];
        }
        let interval = Term::Value(SqlValue::Text(time::since_1970(utc)));
        [self.term.clone(), Term::call(Function::InstantLike, vec![self.term, interval])]
    }

    /// Clients write a decimal or a time as they see it in JSON, which is in quotes.
    fn with_string(self, text: &str, operand: &Operand<'e>) -> Result<Pair<'e>, Error> {
        let (date, utc, guid) = (time::date(text), time::utc(text), text.parse().ok());
        let string = |text: &str| Term::Value(SqlValue::Text(text.into()));
        let untyped = || Term::Untyped(SqlValue::Text(text.into()));
        let scalar = match self.hint {
            // Its column may hold text. On PostgreSQL, only the general conversion below compares
            // that with a time. SQLite also compares it with the start of one, such as `2024-03`.
            ColumnHint::Scalar(Scalar::DateTime) => match (self.dialect, utc) {
                (Dialect::Postgres, Some(_)) | (Dialect::Sqlite, None) => Scalar::Other,
                _ => Scalar::DateTime,
            },
            ColumnHint::Scalar(scalar) => scalar,
            ColumnHint::Parsed if !may_have_own_type(text) => Scalar::Text,
            ColumnHint::Unseen if utc.is_none() => {
                return Ok([self.term.wrapped_in(Function::Text), string(text)]);
            }
            ColumnHint::Parsed | ColumnHint::Unseen => Scalar::Other,
        };
        Ok(match (scalar, self.dialect) {
            (Scalar::Integer | Scalar::Float32 | Scalar::Float64 | Scalar::Decimal, _)
                if Decimal::parse(text).is_some() =>
            {
                self.with_number(text, operand.expr.span.start)?
            }
            (Scalar::Float32 | Scalar::Float64 | Scalar::Decimal, _) => {
                return Err(operand.mismatch("a number"));
            }
            (Scalar::Date | Scalar::Instant | Scalar::DateTime, _) => match (date, utc) {
                (Some(date), _) if scalar == Scalar::Date => [self.term, literal::date(date)],
                (_, Some(utc)) => self.with_instant(utc),
                _ => return Err(operand.mismatch("a date or a time")),
            },
            (Scalar::Guid, _) => {
                let guid = guid.ok_or_else(|| operand.mismatch("a GUID"))?;
                [self.term, Term::Value(SqlValue::Guid(guid))]
            }

            // Compare as text, as an enum column would raise an error for a name that it lacks.
            (Scalar::Enum, _) if !self.is_ordered() => {
                [self.term.wrapped_in(Function::Text), string(text)]
            }
            (Scalar::Text, Dialect::Sqlite | Dialect::MySql) => [self.term, untyped()],
            (Scalar::Text, _) if !may_have_own_type(text) => [self.term, untyped()],
            (_, Dialect::Postgres) => {
                // A `timestamp` would ignore an offset.
                let has_offset =
                    text.get("yyyy-mm-dd".len()..).is_some_and(|time| time.contains(['+', '-']));
                let text = match utc.map(|utc| string(&self.dialect.instant(utc))) {
                    Some(utc) if has_offset && scalar != Scalar::Text => utc,
                    Some(utc) => {
                        Term::call(Function::IfZoned, vec![self.term.clone(), utc, string(text)])
                    }
                    None => string(text),
                };
                [
                    self.term.clone().wrapped_in(Function::Record),
                    Term::call(Function::RecordLike, vec![self.term, text]),
                ]
            }
            _ => match (date, utc, guid) {
                (None, Some(utc), _) => self.with_instant(utc),
                // These databases keep a UUID as text or as bytes.
                (.., Some(guid)) if self.hint == ColumnHint::Parsed && !self.is_ordered() => {
                    let spellings = vec![string(text), Term::Value(SqlValue::Guid(guid))];
                    [self.term, Term::call(Function::TextOrBytes, spellings)]
                }
                _ => [self.term, string(text)],
            },
        })
    }
}

/// Whether a database may have a type other than text for this: a number, a UUID, a time, an
/// address on a network or a duration.
fn may_have_own_type(text: &str) -> bool {
    let is_digits = text.chars().all(|c| c.is_ascii_hexdigit() || "+-.:/ TZ".contains(c));
    is_digits && text.contains(|c: char| c.is_ascii_digit() || c == ':')
        || text.parse::<jiff::Span>().is_ok()
}
