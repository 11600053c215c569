//! Turns `$filter` into a `WHERE` clause with bound values, and `$orderby` into an `ORDER BY`.

mod column;
mod comparison;
mod condition;
mod dialect;
mod literal;
mod number;
mod operand;
mod order;
mod pair;
mod term;
mod time;
mod writer;

use std::fmt::{self, Debug};
use std::string::String;
use std::vec::Vec;

pub use self::dialect::Dialect;
use self::writer::{Nulls, Precedence, SqlWriter};
use super::error::Error;
use super::syntax;
use crate::entity::Entity;
use crate::fields::assumptions;
use crate::fields::probe::field_table;

/// Turns a `$filter` into a `WHERE` clause and the values to bind to it.
///
/// The filter may name the entity's serialized fields. Values are always bound and identifiers
/// quoted, and OData's rules for null hold.
///
/// ```
/// use encoded_id::odata::{Dialect, SqlValue, filter_to_sql};
/// # #[derive(encoded_id::Entity)]
/// # #[entity(pk = "id", name = "Scheme")]
/// # struct Scheme { id: i32, units: i32 }
///
/// let sql = filter_to_sql::<Scheme>("id eq 'h1am9g'", Dialect::Postgres)?;
/// assert_eq!(sql.clause(), r#"("id" = $1::bigint)"#);
/// assert_eq!(sql.values(), [SqlValue::Integer(42)]);
/// # Ok::<(), encoded_id::odata::Error>(())
/// ```
///
/// # Errors
///
/// If the text is not OData, is over 64 KiB or 64 levels, names an unknown or skipped field,
/// needs more values than the database binds, compares unlike types, uses an id for anything but
/// `eq`, `ne` and `in`, or uses a part of the grammar that is not supported.
pub fn filter_to_sql<E: Entity>(filter: &str, dialect: Dialect) -> Result<Sql, Error> {
    SqlBuilder::new(dialect).filter::<E>(filter)
}

/// Turns an `$orderby` into the list that follows `ORDER BY`. It has no values to bind.
///
/// Each item is a field, or `tolower`, `toupper` or `length` of one, and then `asc` or `desc`.
/// Null sorts first, and last under `desc`, as OData says.
///
/// ```
/// use encoded_id::odata::{Dialect, orderby_to_sql};
/// # #[derive(encoded_id::Entity)]
/// # #[entity(pk = "id", name = "Scheme")]
/// # struct Scheme { id: i32, units: i32 }
///
/// assert_eq!(orderby_to_sql::<Scheme>("units desc", Dialect::Sqlite)?, "`units` DESC");
/// assert!(orderby_to_sql::<Scheme>("id", Dialect::Sqlite).is_err());
/// # Ok::<(), encoded_id::odata::Error>(())
/// ```
///
/// # Errors
///
/// If the text is not OData, has more than 64 items, or names a struct, a map, a list, or what a
/// filter may not compare with `gt`. That includes every id, as its order is that of the keys.
pub fn orderby_to_sql<E: Entity>(orderby: &str, dialect: Dialect) -> Result<String, Error> {
    SqlBuilder::new(dialect).orderby::<E>(orderby)
}

/// Writes filters and orderings for a query that has joins or parameters of its own.
///
/// It is [`filter_to_sql`] and [`orderby_to_sql`] with a table name and a first placeholder.
///
/// ```
/// use encoded_id::odata::{Dialect, SqlBuilder};
/// # #[derive(encoded_id::Entity)]
/// # #[entity(pk = "id", name = "Scheme")]
/// # struct Scheme { id: i32, units: i32 }
///
/// let builder = SqlBuilder::new(Dialect::Postgres).table("s").first_placeholder(3);
/// assert_eq!(builder.filter::<Scheme>("units gt 5")?.clause(), r#"("s"."units" > $3::bigint)"#);
/// assert_eq!(builder.orderby::<Scheme>("units desc")?, r#""s"."units" DESC"#);
/// # Ok::<(), encoded_id::odata::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SqlBuilder {
    dialect: Dialect,
    /// What goes before each column.
    qualifier: String,
    first_placeholder: usize,
}

impl SqlBuilder {
    /// Makes a builder with no table name, whose placeholders start at 1.
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, qualifier: String::new(), first_placeholder: 1 }
    }

    /// Puts this table or alias before each column. It is quoted as one name.
    ///
    /// ```
    /// # use encoded_id::odata::{Dialect, SqlBuilder};
    /// # #[derive(encoded_id::Entity)]
    /// # #[entity(pk = "id", name = "Scheme")]
    /// # struct Scheme { id: i32, units: i32 }
    /// let builder = SqlBuilder::new(Dialect::Sqlite).table("s");
    /// assert_eq!(builder.orderby::<Scheme>("units")?, "`s`.`units` ASC");
    /// # Ok::<(), encoded_id::odata::Error>(())
    /// ```
    pub fn table(self, name: &str) -> Self {
        Self { qualifier: self.dialect.identifier(name) + ".", ..self }
    }

    /// Sets the number of the first placeholder on PostgreSQL. Other databases use `?`, which has
    /// no number. On each of them, the placeholders before it count towards the limit on values.
    ///
    /// ```
    /// # use encoded_id::odata::{Dialect, SqlBuilder};
    /// # #[derive(encoded_id::Entity)]
    /// # #[entity(pk = "id", name = "Scheme")]
    /// # struct Scheme { id: i32, units: i32 }
    /// let builder = SqlBuilder::new(Dialect::Postgres).first_placeholder(3);
    /// assert_eq!(builder.filter::<Scheme>("units gt 5")?.clause(), r#"("units" > $3::bigint)"#);
    /// # Ok::<(), encoded_id::odata::Error>(())
    /// ```
    pub fn first_placeholder(self, number: usize) -> Self {
        Self { first_placeholder: number, ..self }
    }

    /// Turns a `$filter` into a `WHERE` clause, as [`filter_to_sql`] does.
    ///
    /// # Errors
    ///
    /// As that function, and if the first placeholder is 0.
    pub fn filter<E: Entity>(&self, filter: &str) -> Result<Sql, Error> {
        assumptions::check()?;
        let mut writer = SqlWriter::new(field_table::<E>(), self);
        writer.condition(&syntax::parse(filter)?, Nulls::AreFalse, Precedence::Atom)?;
        Ok(writer.sql)
    }

    /// Turns an `$orderby` into an `ORDER BY` list, as [`orderby_to_sql`] does.
    ///
    /// # Errors
    ///
    /// As that function.
    pub fn orderby<E: Entity>(&self, orderby: &str) -> Result<String, Error> {
        assumptions::check()?;
        SqlWriter::new(field_table::<E>(), self).order(&syntax::parse_orderby(orderby)?)
    }
}

/// A condition and its bound values, from [`filter_to_sql`].
#[derive(Clone, Debug, PartialEq)]
pub struct Sql {
    clause: String,
    values: Vec<SqlValue>,
}

impl Sql {
    /// Returns the condition, without the word `WHERE`. It is safe to join to others with `AND`.
    ///
    /// On PostgreSQL its placeholders start at `$1`, or where [`SqlBuilder`] says.
    #[must_use]
    pub fn clause(&self) -> &str {
        &self.clause
    }

    /// Returns one value for each placeholder, in order.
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
    /// A string, a date, a time in UTC or as an interval since 1970, or an integer too large for
    /// the variant below.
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
