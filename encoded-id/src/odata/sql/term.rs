//! A value in SQL, and its type.

use std::vec;
use std::vec::Vec;

use super::SqlValue;
use super::dialect::Function;
use crate::odata::place::Place;
use crate::odata::syntax::Expr;
use crate::table::Table;

#[derive(Clone)]
pub(super) enum Term<'e> {
    Null,
    Column(&'static str),
    Value(SqlValue),
    Call(Function, Vec<Self>),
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

impl Term<'_> {
    /// Whether this is a literal other than null.
    pub(super) fn is_value(&self) -> bool {
        match self {
            Self::Value(_) => true,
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

    pub(super) fn through(self, function: Function) -> Self {
        Self::call(function, vec![self])
    }
}

impl Type {
    pub(super) fn describe(self) -> &'static str {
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
