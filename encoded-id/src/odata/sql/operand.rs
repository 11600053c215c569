//! The two sides of a comparison: what they are, and whether they go together.

use std::boxed::Box;
use std::string::{String, ToString};

use jiff::Timestamp;
use jiff::civil::Date;

use super::SqlValue;
use super::dialect::{Cast, Dialect};
use crate::key::KeyValue;
use crate::odata::error::{Error, Fault};
use crate::odata::key;
use crate::odata::place::{Place, Value};
use crate::odata::syntax::{Expr, Literal, LiteralKind, Node, Segment, Suffix};
use crate::table::{Scalar, Shape, Table};

#[derive(Clone)]
pub(super) enum Term<'e> {
    Null,
    Column(&'static str),
    Value(SqlValue),
    Cast(Cast, Box<Self>),
    /// A condition used as a value, as in `contains(Name,'a') eq true`.
    Condition(&'e Expr<'e>),
}

#[derive(Clone, Copy)]
pub(super) enum Type {
    Null,
    Text,
    Number,
    Boolean,
    Guid,
    Date,
    Instant,
    Id(Table),
    /// A column that may hold keys, and can only be compared with null.
    Secret(Place),
    /// A column of a type that this crate does not know, which the database has to judge.
    Unknown,
}

#[derive(Clone)]
pub(super) struct Operand<'e> {
    pub(super) expr: &'e Expr<'e>,
    pub(super) term: Term<'e>,
    pub(super) ty: Type,
}

impl Term<'_> {
    /// Whether this is a literal other than null.
    pub(super) fn is_value(&self) -> bool {
        match self {
            Self::Value(_) => true,
            Self::Cast(_, inner) => inner.is_value(),
            Self::Null | Self::Column(_) | Self::Condition(_) => false,
        }
    }

    fn cast(self, cast: Cast) -> Self {
        match self {
            Self::Null => self,
            _ => Self::Cast(cast, Box::new(self)),
        }
    }
}

impl<'e> Operand<'e> {
    pub(super) fn new(table: Table, dialect: Dialect, expr: &'e Expr<'e>) -> Result<Self, Error> {
        let unsupported = |what| Err(Fault::Unsupported(what).at(expr.span.start));
        let (term, ty) = match &expr.node {
            Node::Literal(literal) => value(literal, dialect)?,
            Node::Path(segments) => column(table, segments)?,
            Node::Call(name, arguments) if let Some(cast) = case_cast(name) => {
                let [argument] = arguments.as_slice() else {
                    return Err(Fault::Expected("one argument").at(expr.span.start));
                };
                let text = Self::new(table, dialect, argument)?.text()?;
                (text.cast(cast), Type::Text)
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
            Type::Unknown => Ok(self.term.cast(Cast::Text)),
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
            // What the condition is was never looked at, and it may be arithmetic or a function.
            (_, Term::Condition(_)) => Fault::Unsupported("this operator or function as a value"),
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
            (Type::Text, Type::Date, Term::Cast(_, text)) => [self.term, (**text).clone()],
            (Type::Text, Type::Instant, _) if !self.term.is_value() => {
                [self.term.cast(Cast::TextInstant), other.term]
            }
            (Type::Unknown, Type::Instant, _) => [self.term.cast(Cast::Instant), other.term],
            (Type::Unknown, Type::Text, _) if literal => [self.term.cast(Cast::Text), other.term],
            (Type::Unknown, ..) | (_, Type::Unknown, _) => [self.term, other.term],
            (a, b, _) if std::mem::discriminant(&a) == std::mem::discriminant(&b) => {
                [self.term, other.term]
            }
            _ if matches!(self.term, Term::Condition(_)) => return Err(self.mismatch("a value")),
            (ty, ..) => return Err(other.mismatch(ty.describe())),
        })
    }
}

impl Type {
    fn describe(self) -> &'static str {
        match self {
            Self::Text => "a string",
            Self::Number => "a number",
            Self::Boolean => "a boolean",
            Self::Guid => "a GUID",
            Self::Date => "a date",
            Self::Instant => "a date and time",
            Self::Null | Self::Id(_) | Self::Secret(_) | Self::Unknown => "another type",
        }
    }
}

fn case_cast(function: &str) -> Option<Cast> {
    let casts = [("tolower", Cast::Lower), ("toupper", Cast::Upper)];
    casts.into_iter().find_map(|(name, cast)| function.eq_ignore_ascii_case(name).then_some(cast))
}

fn column<'e>(table: Table, segments: &[Segment<'_>]) -> Result<(Term<'e>, Type), Error> {
    const BEYOND: Fault = Fault::Unsupported("a path into another row, a list or a nested value");
    let mut place = Place::Row(table);
    let mut at = 0;
    for (index, Segment { name, suffix }) in segments.iter().enumerate() {
        at = name.at;
        if !matches!(suffix, Suffix::None) || name.text.contains(['@', '.']) {
            return Err(Fault::Unsupported("a lambda, key, cast, alias or custom function").at(at));
        }
        place = match (place, place.step(*name)) {
            _ if index == 0 && (name.is("$it") || name.is("$this")) => continue,
            (_, Err(error)) => return Err(error),
            (Place::Row(_), Ok(Place::Unknown | Place::Value(Value { is_whole: false, .. }))) => {
                return Err(Fault::UnknownField.at(at));
            }
            (Place::Row(_), Ok(next)) if !matches!(next, Place::Row(_)) => next,
            // The id of a referenced row is this row's foreign key.
            (
                Place::Reference(_, own),
                Ok(next @ (Place::Key(_, Some(column)) | Place::Companion(column))),
            ) if column.at == own.at => next,
            _ => return Err(BEYOND.at(at)),
        };
    }
    let (name, ty) = match place {
        Place::Reference(target, column) | Place::Key(target, Some(column)) => {
            (column.name, Type::Id(target))
        }
        Place::Companion(column) => (column.name, Type::Text),
        Place::Value(Value { field, .. }) if !place.is_free() => {
            (field.column, Type::Secret(place))
        }
        Place::Value(Value { field, .. }) => match field.known.map(Shape::core) {
            Some(Shape::List(..)) => return Err(BEYOND.at(at)),
            Some(Shape::Scalar(Scalar::Text)) => (field.column, Type::Text),
            Some(Shape::Scalar(Scalar::Boolean)) => (field.column, Type::Boolean),
            Some(Shape::Scalar(Scalar::Guid)) => (field.column, Type::Guid),
            Some(Shape::Scalar(_)) => (field.column, Type::Number),
            _ => (field.column, Type::Unknown),
        },
        _ => return Err(BEYOND.at(at)),
    };
    Ok((Term::Column(name), ty))
}

fn value<'e>(literal: &Literal<'_>, dialect: Dialect) -> Result<(Term<'e>, Type), Error> {
    let Literal { text, at, .. } = *literal;
    let expected = |what| Fault::Expected(what).at(at);
    // No database agrees with another on years outside these.
    let in_range = |year| (1..=9999).contains(&year);
    Ok(match literal.kind {
        LiteralKind::Null => (Term::Null, Type::Null),
        LiteralKind::Boolean => {
            (Term::Value(SqlValue::Boolean(text.eq_ignore_ascii_case("true"))), Type::Boolean)
        }
        LiteralKind::Integer => {
            (integer(text.parse().map_err(|_| expected("a smaller number"))?), Type::Number)
        }
        LiteralKind::Decimal => {
            let number = text.parse().ok().filter(|number: &f64| number.is_finite());
            (
                Term::Value(SqlValue::Float(number.ok_or_else(|| expected("a smaller number"))?)),
                Type::Number,
            )
        }
        LiteralKind::String | LiteralKind::JsonString => {
            (string(literal.string()?.unwrap_or_default().into(), at)?, Type::Text)
        }
        LiteralKind::Guid => {
            (Term::Value(SqlValue::Guid(text.parse().map_err(|_| expected("a GUID"))?)), Type::Guid)
        }
        LiteralKind::Date => {
            text.parse::<Date>()
                .ok()
                .filter(|date| in_range(date.year()))
                .ok_or_else(|| expected("a date that exists"))?;
            (Term::Value(SqlValue::Text(text.into())).cast(Cast::Date), Type::Date)
        }
        LiteralKind::DateTime => {
            let instant = text
                .parse::<Timestamp>()
                .ok()
                .filter(|&time| in_range(jiff::tz::Offset::UTC.to_datetime(time).year()));
            let utc =
                dialect.instant(instant.ok_or_else(|| expected("a date and time that exist"))?);
            (Term::Value(SqlValue::Text(utc)).cast(Cast::TextInstant), Type::Instant)
        }
        LiteralKind::Other => return Err(Fault::Unsupported("this type of literal").at(at)),
    })
}

fn bound_key<'e>(key: KeyValue, at: usize) -> Result<Term<'e>, Error> {
    match key {
        KeyValue::Integer(key) => Ok(integer(key)),
        KeyValue::Text(key) => string(key, at),
        KeyValue::Uuid(key) => Ok(Term::Value(SqlValue::Guid(key))),
    }
}

fn integer<'e>(number: i128) -> Term<'e> {
    match number.try_into() {
        Ok(number) => Term::Value(SqlValue::Integer(number)),
        Err(_) => Term::Value(SqlValue::Text(number.to_string())).cast(Cast::BigInteger),
    }
}

/// PostgreSQL refuses a NUL, and SQLite's string functions stop at one.
fn string<'e>(text: String, at: usize) -> Result<Term<'e>, Error> {
    if text.contains('\0') {
        return Err(Fault::Unsupported("a NUL character").at(at));
    }
    Ok(Term::Value(SqlValue::Text(text)))
}
