//! Turns a filter into a `WHERE` clause with bound values.

mod column;
mod comparison;
mod condition;
mod dialect;
mod literal;
mod number;
mod operand;
mod pair;
mod term;
mod time;
mod writer;

use std::fmt::{self, Debug};
use std::string::String;
use std::vec::Vec;

pub use self::dialect::Dialect;
use super::error::Error;
use super::syntax;
use crate::entity::Entity;
use crate::fields::probe::table;

/// A `WHERE` clause over the entity's serialized fields, and the values to bind to it.
///
/// Values are always bound and identifiers quoted, and OData's rules for null hold.
///
/// # Errors
///
/// If the text is not OData, is over 64 KiB or 64 levels, names an unknown or skipped field,
/// compares unlike types, uses an id for anything but `eq`, `ne` and `in`, or uses a part of the
/// grammar that is not supported.
pub fn filter_to_sql<E: Entity>(filter: &str, dialect: Dialect) -> Result<Sql, Error> {
    condition::translate(table::<E>(), &syntax::parse(filter)?, dialect)
}

/// A condition and its bound values, from [`filter_to_sql`].
#[derive(Clone, Debug, PartialEq)]
pub struct Sql {
    clause: String,
    values: Vec<SqlValue>,
}

impl Sql {
    /// The condition, without the word `WHERE`. It is safe to join to others with `AND`.
    ///
    /// On PostgreSQL its placeholders start at `$1`, so number your own after them.
    #[must_use]
    pub fn clause(&self) -> &str {
        &self.clause
    }

    /// One value for each placeholder, in order.
    #[must_use]
    pub fn values(&self) -> &[SqlValue] {
        &self.values
    }
}

/// A value to bind. With the `sqlx` feature, `bind` takes it as it is.
///
/// The list is complete: dates and times are text, which the clause casts. A value may be a key,
/// so `Debug` shows its type alone.
#[derive(Clone, PartialEq)]
pub enum SqlValue {
    /// A string, a date, a time in UTC, or an integer too large for the variant below.
    Text(String),
    /// An integer.
    Integer(i64),
    /// A number with a fraction or an exponent.
    Float(f64),
    /// `true` or `false`.
    Boolean(bool),
    /// A GUID. Bind it in the way that your driver stores one.
    Guid(uuid::Uuid),
}

impl Debug for SqlValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Text(_) => "Text(..)",
            Self::Integer(_) => "Integer(..)",
            Self::Float(_) => "Float(..)",
            Self::Boolean(_) => "Boolean(..)",
            Self::Guid(_) => "Guid(..)",
        })
    }
}
