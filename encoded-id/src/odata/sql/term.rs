//! A value in SQL, and its type.

use std::vec;
use std::vec::Vec;

use super::SqlValue;
use super::dialect::Function;
use crate::fields::{FieldTable, Scalar};
use crate::odata::syntax::Expr;

#[derive(Clone, PartialEq)]
pub(super) enum Term<'e> {
    Null,
    Column(&'static str),
    Value(SqlValue),
    /// A string that is to take the type of the column beside it.
    Untyped(SqlValue),
    Call(Function, Vec<Self>),
    /// A condition used as a value, as in `contains(Name,'a') eq true`.
    Condition(&'e Expr<'e>),
}

#[derive(Clone, Copy)]
pub(super) enum SqlType {
    Null,
    Text,
    Number(Precision),
    Boolean,
    Guid,
    Date,
    Instant,
    Id(FieldTable),
    /// It can be compared only with null.
    List,
    /// A column of a user's type, whose SQL type only the database knows.
    Unknown(ColumnHint),
}

/// What a user's type deserializes from, which suggests its column's type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ColumnHint {
    Scalar(Scalar),
    /// It parses a string, or takes values of several types.
    Parsed,
    /// Nothing is known, and a string is compared with the column's text.
    Unseen,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Precision {
    Integer,
    Float32,
    Float64,
    /// Any number of digits.
    Exact,
}

impl Term<'_> {
    /// Whether this is a literal other than null.
    pub(super) fn is_value(&self) -> bool {
        match self {
            Self::Value(_) | Self::Untyped(_) => true,
            // It takes only the type of its column.
            Self::Call(Function::InstantLike, _) => true,
            Self::Call(_, arguments) => arguments.iter().all(Self::is_value),
            Self::Null | Self::Column(_) | Self::Condition(_) => false,
        }
    }

    pub(super) fn call(function: Function, arguments: Vec<Self>) -> Self {
        if arguments.iter().any(|argument| matches!(argument, Self::Null)) {
            return Self::Null;
        }
        Self::Call(function, arguments)
    }

    pub(super) fn wrapped_in(self, function: Function) -> Self {
        Self::call(function, vec![self])
    }
}

impl SqlType {
    pub(super) fn describe(self) -> &'static str {
        match self {
            Self::Text => "a string",
            Self::Number(_) => "a number",
            Self::Boolean => "a boolean",
            Self::Guid => "a GUID",
            Self::Date => "a date",
            Self::Instant => "a date and time",
            Self::List => "null",
            Self::Null | Self::Id(_) | Self::Unknown(_) => "another type",
        }
    }
}

impl Precision {
    pub(super) fn of(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Integer => Self::Integer,
            Scalar::Float32 => Self::Float32,
            Scalar::Float64 => Self::Float64,
            _ => Self::Exact,
        }
    }
}
