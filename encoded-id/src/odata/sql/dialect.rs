//! Everything that differs between databases. In a template, `{0}` is the first operand.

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
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    /// Casts text to an integer that does not fit an `i64`.
    BigInteger,
    /// Casts text to a number with a fraction.
    Decimal,
    /// Whether the first argument is between the other two.
    Between,
    /// Casts text to a date.
    Date,
    /// Casts text to a point in time.
    TextInstant,
    /// Casts any text to a point in time, or to null if it holds none. The second argument is
    /// [`ISO_TIME`].
    AnyTextInstant,
    /// Prepares a column for comparison with a point in time.
    Instant,
    /// On PostgreSQL: a point in time in the type of a column, whether or not that has a zone. The
    /// second argument is the interval since 1970.
    InstantLike,
    /// On PostgreSQL: the second argument if a column has a time zone, and otherwise the third.
    IfZoned,
    /// Prepares a column of points in time for sorting.
    SortedInstant,
    /// Prepares a column of an unknown type, such as an enum, for comparison with a string.
    Text,
    /// On PostgreSQL: a record of one column.
    Record,
    /// On PostgreSQL: a string converted to the column's type, in a record to compare with
    /// `Record`.
    RecordLike,
    /// Whether a column holds an integer or a UUID. It is never null.
    IsKey,
    /// The second argument, or null where the first is true.
    Unless,
    /// A UUID as text and as bytes, either of which an `IN` may find.
    TextOrBytes,
    Lower,
    Upper,
    Length,
    /// The position of the second string in the first, from 0, or -1 if it is not there.
    IndexOf,
}

/// The ISO 8601 dates and times that exist, as a regular expression for PostgreSQL.
pub(super) const ISO_TIME: &str = "^(?!0000)\
    ([0-9]{4}-((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)\
    |([0-9]{2}(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)-02-29)\
    ([T ]([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]{1,9})?)?\
    ( ?(Z|UTC|[+-](0[0-9]|1[0-5])(:?[0-5][0-9])?))?)?$";

impl Dialect {
    pub(super) fn identifier(self, name: &str) -> String {
        match self {
            Self::Postgres => ["\"", &name.replace('"', "\"\""), "\""].concat(),
            // Where there is no such column, SQLite would take `"name"` for a string.
            Self::Sqlite | Self::MySql => ["`", &name.replace('`', "``"), "`"].concat(),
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

    /// As `text`, a string would make a `citext`, `char(4)` or enum column compare as text.
    pub(super) fn untyped_placeholder(self, number: usize) -> String {
        if self == Self::Postgres { format!("${number}") } else { "?".into() }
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

    /// The most values that one statement can bind. SQLite took only 999 before 3.32.
    pub(super) fn max_values(self) -> usize {
        match self {
            Self::Sqlite => 32_766,
            Self::Postgres | Self::MySql => 65_535,
        }
    }

    /// None of these is `LIKE`, which has wildcards and in two of the three ignores case. Each
    /// compares characters, whatever the column's collation and character set.
    pub(super) fn search(self, search: Search) -> &'static str {
        match (self, search) {
            (Self::Sqlite, Search::Contains) => "(instr({0}, {1}) > 0)",
            (Self::Sqlite, Search::StartsWith) => "(instr({0}, {1}) = 1)",
            (Self::Sqlite, Search::EndsWith) => {
                "(substr({0}, length({0}) - length({1}) + 1) = {1})"
            }
            (Self::Postgres, Search::Contains) => r#"(strpos({0}, {1} COLLATE "C") > 0)"#,
            (Self::Postgres, Search::StartsWith) => r#"starts_with({0}, {1} COLLATE "C")"#,
            (Self::Postgres, Search::EndsWith) => r#"(right({0}, length({1})) = {1} COLLATE "C")"#,
            (Self::MySql, Search::Contains) => {
                "(INSTR(CAST(CONVERT({0} USING utf8mb4) AS BINARY), \
                 CAST(CONVERT({1} USING utf8mb4) AS BINARY)) > 0)"
            }
            (Self::MySql, Search::StartsWith) => {
                "(INSTR(CAST(CONVERT({0} USING utf8mb4) AS BINARY), \
                 CAST(CONVERT({1} USING utf8mb4) AS BINARY)) = 1)"
            }
            (Self::MySql, Search::EndsWith) => {
                "(RIGHT(CAST(CONVERT({0} USING utf8mb4) AS BINARY), LENGTH(CONVERT({1} USING utf8mb4))) \
                 = CAST(CONVERT({1} USING utf8mb4) AS BINARY))"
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
            (Self::Postgres, Function::IndexOf) => r#"(strpos({0}, {1} COLLATE "C") - 1)"#,
            // As bytes, the position would not be in characters.
            (Self::MySql, Function::IndexOf) => {
                "(INSTR(CONVERT({0} USING utf8mb4) COLLATE utf8mb4_bin, CONVERT({1} USING utf8mb4)) - 1)"
            }
            (_, Function::Unless) => "CASE WHEN NOT {0} THEN {1} END",
            // A column of text would refuse bytes that are not UTF-8.
            (Self::MySql, Function::TextOrBytes) => "{0}, CAST({1} AS BINARY)",
            (_, Function::TextOrBytes) => "{0}, {1}",
            (Self::Sqlite, Function::IsKey) => {
                "((typeof({0}) IN ('integer', 'blob') \
                 OR {0} LIKE '________-____-____-____-____________') IS TRUE)"
            }
            // Arrays and records may hold keys too. `CASE` gives the type behind a domain.
            (Self::Postgres, Function::IsKey) => {
                "((jsonb_typeof(to_jsonb({0})) NOT IN ('string', 'boolean') \
                 AND CAST(pg_typeof({0}) AS text) NOT IN ('json', 'jsonb') \
                 OR rtrim(CAST(pg_typeof(CASE WHEN TRUE THEN {0} END) AS text), '[]') \
                 IN ('smallint', 'integer', 'bigint', 'numeric', 'oid', 'uuid') \
                 OR CAST({0} AS text) COLLATE \"C\" LIKE '________-____-____-____-____________') IS TRUE)"
            }
            // Numbers, times and bytes all have this character set.
            (Self::MySql, Function::IsKey) => {
                "((CHARSET({0}) = 'binary' \
                 AND (LENGTH({0}) = 16 OR TRIM(LEADING '-' FROM CONVERT({0} USING latin1)) NOT REGEXP '[^0-9]') \
                 OR CONVERT({0} USING latin1) LIKE '________-____-____-____-____________') IS TRUE)"
            }
            (_, Function::Between) => "({0} BETWEEN {1} AND {2})",
            (Self::Sqlite | Self::Postgres, Function::BigInteger | Function::Decimal) => {
                "CAST({0} AS numeric)"
            }
            (Self::MySql, Function::BigInteger) => "CAST({0} AS DECIMAL(65))",
            (Self::MySql, Function::Decimal) => "CAST({0} AS DECIMAL(65, 30))",
            (Self::Postgres | Self::MySql, Function::Date) => "CAST({0} AS date)",
            // SQLite keeps times as text in many spellings, which do not sort alike.
            (
                Self::Sqlite,
                Function::TextInstant | Function::AnyTextInstant | Function::Instant,
            ) => "julianday({0})",
            // Unix times are out of `julianday`'s range, so they sort as they are.
            (Self::Sqlite, Function::SortedInstant) => "coalesce(julianday({0}), {0})",
            (Self::Postgres, Function::TextInstant) => "CAST({0} AS timestamptz)",
            // A cast that failed would quote the text, which is some other row's. Text with no zone
            // is in UTC.
            (Self::Postgres, Function::AnyTextInstant) => {
                "CASE WHEN {0} ~ ({1} COLLATE \"C\") THEN CAST({0} || \
                 CASE WHEN {0} ~ ('[Z+C]|:.*-' COLLATE \"C\") THEN '' ELSE ' UTC' END \
                 AS timestamptz) END"
            }
            // A cast between a time with a zone and one without would use the session's zone.
            // `CASE` gives `'epoch'` the column's type, and is planned as a constant, so an index
            // applies.
            (_, Function::InstantLike) => {
                "(CASE WHEN FALSE THEN {0} ELSE 'epoch' END + CAST({1} AS interval))"
            }
            (_, Function::IfZoned) => {
                "CASE WHEN pg_typeof(CASE WHEN FALSE THEN {0} END) = CAST('timestamptz' AS regtype) \
                 THEN {1} ELSE {2} END"
            }
            (Self::MySql, Function::TextInstant | Function::AnyTextInstant) => {
                "CAST({0} AS DATETIME(6))"
            }
            (Self::Postgres, Function::Text) => "CAST({0} AS text)",
            // Drivers bind a string as `text`, and this is the one way to convert that to a type
            // with no known name. `CASE` drops the type's size, which would round or cut the
            // string.
            (_, Function::Record) => {
                "CASE WHEN {0} IS NOT NULL THEN ROW(CASE WHEN {0} IS NOT NULL THEN {0} END) END"
            }
            (_, Function::RecordLike) => {
                "jsonb_populate_record(ROW(CASE WHEN {0} IS NOT NULL THEN {0} END), to_jsonb(ROW({1})))"
            }
            (_, Function::Date | Function::Instant | Function::SortedInstant | Function::Text) => {
                "{0}"
            }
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
