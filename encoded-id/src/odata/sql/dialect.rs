//! Everything that differs between databases. In a template, `{0}` and `{1}` are the operands.

use std::format;
use std::string::{String, ToString};

use jiff::civil::{DateTime, datetime};

use super::SqlValue;

/// The database that a clause is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// SQLite 3.23 or later.
    Sqlite,
    /// PostgreSQL 11 or later.
    Postgres,
    /// MySQL and MariaDB.
    MySql,
}

#[derive(Clone, Copy)]
pub(super) enum Search {
    Contains,
    StartsWith,
    EndsWith,
}

impl Search {
    pub(super) fn named(name: &str) -> Option<Self> {
        let all = [
            ("contains", Self::Contains),
            ("startswith", Self::StartsWith),
            ("endswith", Self::EndsWith),
        ];
        all.into_iter()
            .find_map(|(known, search)| name.eq_ignore_ascii_case(known).then_some(search))
    }
}

/// A function or a conversion.
#[derive(Clone, Copy)]
pub(super) enum Function {
    /// Of text that holds an integer past 64 signed bits.
    BigInteger,
    /// Of text that holds a date.
    Date,
    /// Of text that holds a point in time.
    TextInstant,
    /// Of a column that is compared with a point in time.
    Instant,
    /// Of a column of an unknown type, such as an enum, that is compared with a string.
    Text,
    Lower,
    Upper,
    Length,
    /// From 0, and -1 if the second string is not in the first.
    IndexOf,
}

impl Dialect {
    pub(super) fn identifier(self, name: &str) -> String {
        match self {
            Self::Postgres => format!("\"{}\"", name.replace('"', "\"\"")),
            // Where there is no such column, SQLite would take `"name"` for a string.
            Self::Sqlite | Self::MySql => format!("`{}`", name.replace('`', "``")),
        }
    }

    /// PostgreSQL would otherwise infer a type that the bound value does not have.
    pub(super) fn placeholder(self, number: usize, value: &SqlValue) -> String {
        let ty = match value {
            _ if self != Self::Postgres => return "?".into(),
            SqlValue::Text(_) => "text",
            SqlValue::Integer(_) => "bigint",
            SqlValue::Float(_) => "float8",
            SqlValue::Boolean(_) => "boolean",
            SqlValue::Guid(_) => "uuid",
        };
        format!("${number}::{ty}")
    }

    /// Equality in which null equals null.
    pub(super) fn same(self) -> &'static str {
        match self {
            Self::Sqlite => "({0} IS {1})",
            Self::Postgres => "({0} IS NOT DISTINCT FROM {1})",
            Self::MySql => "({0} <=> {1})",
        }
    }

    pub(super) fn distinct(self) -> &'static str {
        match self {
            Self::Sqlite => "({0} IS NOT {1})",
            Self::Postgres => "({0} IS DISTINCT FROM {1})",
            Self::MySql => "(NOT ({0} <=> {1}))",
        }
    }

    /// None of these is `LIKE`, which has wildcards and in two of the three ignores case.
    pub(super) fn search(self, search: Search) -> &'static str {
        match (self, search) {
            (Self::Sqlite, Search::Contains) => "(instr({0}, {1}) > 0)",
            (Self::Sqlite, Search::StartsWith) => "(instr({0}, {1}) = 1)",
            (Self::Sqlite, Search::EndsWith) => {
                "(substr({0}, length({0}) - length({1}) + 1) = {1})"
            }
            (Self::Postgres, Search::Contains) => "(strpos({0}, {1}) > 0)",
            (Self::Postgres, Search::StartsWith) => "starts_with({0}, {1})",
            (Self::Postgres, Search::EndsWith) => "(right({0}, length({1})) = {1})",
            (Self::MySql, Search::Contains) => {
                "(INSTR(CAST({0} AS BINARY), CAST({1} AS BINARY)) > 0)"
            }
            (Self::MySql, Search::StartsWith) => {
                "(INSTR(CAST({0} AS BINARY), CAST({1} AS BINARY)) = 1)"
            }
            (Self::MySql, Search::EndsWith) => {
                "(RIGHT(CAST({0} AS BINARY), LENGTH({1})) = CAST({1} AS BINARY))"
            }
        }
    }

    pub(super) fn function(self, function: Function) -> &'static str {
        match (self, function) {
            (_, Function::Lower) => "lower({0})",
            (_, Function::Upper) => "upper({0})",
            (Self::Sqlite | Self::Postgres, Function::Length) => "length({0})",
            (Self::MySql, Function::Length) => "CHAR_LENGTH({0})",
            (Self::Sqlite, Function::IndexOf) => "(instr({0}, {1}) - 1)",
            (Self::Postgres, Function::IndexOf) => "(strpos({0}, {1}) - 1)",
            // As bytes, the position would not be in characters.
            (Self::MySql, Function::IndexOf) => {
                "(INSTR(CONVERT({0} USING utf8mb4) COLLATE utf8mb4_bin, CONVERT({1} USING utf8mb4)) - 1)"
            }
            (Self::Sqlite | Self::Postgres, Function::BigInteger) => "CAST({0} AS numeric)",
            (Self::MySql, Function::BigInteger) => "CAST({0} AS DECIMAL(65))",
            (Self::Postgres | Self::MySql, Function::Date) => "CAST({0} AS date)",
            // SQLite keeps times as text in many spellings, which do not sort alike.
            (Self::Sqlite, Function::TextInstant | Function::Instant) => "julianday({0})",
            (Self::Postgres, Function::TextInstant) => "CAST({0} AS timestamptz)",
            (Self::MySql, Function::TextInstant) => "CAST({0} AS DATETIME(6))",
            (Self::Postgres, Function::Text) => "CAST({0} AS text)",
            (_, Function::Date | Function::Instant | Function::Text) => "{0}",
        }
    }

    pub(super) fn instant(self, utc: DateTime) -> String {
        match self {
            // `julianday` may round to the millisecond, and has no year 10000.
            Self::Sqlite => {
                format!("{}Z", utc.min(datetime(9999, 12, 31, 23, 59, 59, 999_000_000)))
            }
            Self::Postgres => format!("{utc}Z"),
            Self::MySql => utc.strftime("%Y-%m-%d %H:%M:%S%.6f").to_string(),
        }
    }
}
