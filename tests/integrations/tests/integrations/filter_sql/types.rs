//! Columns compare in their own type, whether or not the field's type says what that is.

use chrono::{DateTime, NaiveDate, NaiveDateTime, Utc};
use encoded_id::odata::{Dialect, ErrorKind, filter_to_sql, orderby_to_sql};
use encoded_id::{Entity, Id};
use rust_decimal::Decimal;
use serde::Deserialize;
use sqlx::{AssertSqlSafe, Connection, MySqlConnection, PgConnection, SqliteConnection};

use super::Other;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Size {
    Small,
    Large,
}

#[derive(Deserialize)]
struct Wrapped<T>(T);

macro_rules! sales {
    ($($name:ident $(#[$visible:meta])?: $created:ty, $local:ty, $day:ty, $price:ty, $size:ty, $text:ty, $weight:ty;)*) => {$(
        #[derive(Entity)]
        #[entity(pk = "id", name = "Sale")]
        struct $name {
            id: Id<Self>,
            created: $created,
            local: $local,
            day: $day,
            $(#[$visible])?
            price: $price,
            $(#[$visible])?
            size: $size,
            $(#[$visible])?
            email: $text,
            $(#[$visible])?
            code: $text,
            name: String,
            weight: $weight,
            big: i64,
        }
    )*};
}

sales! {
    Typed: Option<DateTime<Utc>>, NaiveDateTime, NaiveDate, Option<Decimal>, Size, String, f32;
    Newtypes: Wrapped<DateTime<Utc>>, Other, Other, Wrapped<Decimal>, Size, Wrapped<String>, Wrapped<f32>;
    Opaque #[entity(visible)]: Other, Other, Other, Other, Other, Other, Option<f32>;
}

const ROWS: &str = "
    (1, '2024-05-01 10:00:00', '2024-05-01 10:00:00', '2024-05-01', 9.5, 'small', 'Ann@x.org', 'ab', 'private', 0.1, 9007199254740993),
    (2, '2024-04-30 23:00:00', '2024-04-30 23:00:00', '2024-04-30', 100, 'large', 'bob@x.org', 'abcd', '2024-01-01 00:00:00', 0.2, 9007199254740992),
    (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '2023-02-29', NULL, 0)";

const EVERYWHERE: &[(&str, &[i32])] = &[
    ("created ge '2024-05-01T00:00:00Z'", &[1]),
    ("created eq '2024-05-01T12:00:00+02:00'", &[1]),
    ("created ne '2024-05-01T10:00:00.000Z'", &[2, 3]),
    ("not (created lt '2024-05-01T00:00:00Z')", &[1, 3]),
    ("created in ('2024-04-30T23:00:00Z',null)", &[2, 3]),
    ("created ge 2024-05-01 and created gt '2024-05-01'", &[1]),
    ("local ge '2024-05-01T00:00:00' and local eq '2024-05-01T12:00:00+02:00'", &[1]),
    ("day lt '2024-05-01'", &[2]),
    ("price gt '20'", &[2]),
    ("'20' gt price", &[1]),
    ("price gt 20.5", &[2]),
    ("price in ('9.50',7)", &[1]),
    ("price eq '9.499'", &[]),
    ("size eq 'small' and size ne 'large'", &[1]),
    ("email eq 'ann@X.org' and email in ('x','ANN@x.org')", &[1]),
    ("code eq 'ab'", &[1]),
    ("code eq 'abcde'", &[]),
    ("name eq 2024-01-01T00:00:00Z", &[2]),
    ("weight eq 0.1", &[1]),
    ("weight ne 0.1", &[2, 3]),
    ("weight le 0.1 and weight ge 0.1", &[1]),
    ("weight gt 0.1 or 0.1 gt weight", &[2]),
    ("weight in (0.1,0.2,0.3)", &[1, 2]),
    ("big eq 9007199254740993.0", &[1]),
];

/// Runs `$cases` on `$rows`, with each kind of field.
macro_rules! check {
    ($db:ident, $dialect:expr, $rows:expr, $cases:expr) => {
        let insert = format!("DELETE FROM sales; INSERT INTO sales VALUES {}", $rows);
        sqlx::raw_sql(AssertSqlSafe(insert)).execute(&mut $db).await.unwrap();
        for &(filter, keys) in $cases {
            assert_eq!(select!($db, $dialect, Typed, "sales", filter), keys, "{filter}");
            assert_eq!(select!($db, $dialect, Newtypes, "sales", filter), keys, "{filter}");
            assert_eq!(select!($db, $dialect, Opaque, "sales", filter), keys, "{filter}");
        }
    };
}

const LONG_PRICE: &str =
    "(4, NULL, NULL, NULL, 12345678901234567.89, NULL, NULL, NULL, NULL, NULL, NULL)";
const EXACT: &[(&str, &[i32])] = &[
    ("price eq 12345678901234567.88", &[]),
    ("price eq 12345678901234567.89", &[4]),
    ("price gt '12345678901234567.88'", &[4]),
];

#[tokio::test]
async fn sqlite() {
    let mut db = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    let table = "CREATE TABLE sales (id INTEGER, created TEXT, local TEXT, day TEXT, price NUMERIC, size TEXT,
        email TEXT COLLATE NOCASE, code TEXT, name TEXT, weight REAL, big INTEGER)";
    sqlx::raw_sql(table).execute(&mut db).await.unwrap();
    check!(db, Dialect::Sqlite, ROWS, EVERYWHERE);
    assert_eq!(select!(db, Dialect::Sqlite, Typed, "sales", "local ge '2024-05'"), [1]);

    let as_text = "CREATE TABLE texts (id INTEGER, price TEXT); INSERT INTO texts VALUES (1, '9.50'), (2, '100')";
    sqlx::raw_sql(as_text).execute(&mut db).await.unwrap();
    for filter in ["price lt 20", "price eq 9.5", "price in (9.5,1)"] {
        assert_eq!(select!(db, Dialect::Sqlite, Typed, "texts", filter), [1], "{filter}");
    }
    let order = orderby_to_sql::<Typed>("created", Dialect::Sqlite).unwrap();
    for (early, late) in
        [("'2024-05-01T09:00:00Z'", "'2024-05-01 10:00:00'"), ("1604189600", "1704189600")]
    {
        let rows = format!("SELECT 1 AS id, {late} AS created UNION ALL SELECT 2, {early}");
        let query = AssertSqlSafe(format!("SELECT id FROM ({rows}) ORDER BY {order}"));
        let found: Vec<i32> = sqlx::query_scalar(query).fetch_all(&mut db).await.unwrap();
        assert_eq!(found, [2, 1], "{early}");
    }
    let error = filter_to_sql::<Typed>(EXACT[0].0, Dialect::Sqlite).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
async fn postgres() {
    let mut db = PgConnection::connect(&crate::postgres_url()).await.unwrap();
    let table = "CREATE EXTENSION IF NOT EXISTS citext; CREATE TYPE pg_temp.size AS ENUM ('small', 'large');
        CREATE TEMPORARY TABLE sales (id integer, created timestamptz, local timestamp, day date, price numeric(30, 2),
            size pg_temp.size, email citext, code char(4), name text, weight real, big bigint)";
    sqlx::raw_sql(table).execute(&mut db).await.unwrap();
    let own: &[(&str, &[i32])] =
        &[("size gt 'small'", &[2]), ("code eq 'ab  '", &[1]), ("email lt 'B'", &[1])];
    check!(db, Dialect::Postgres, ROWS, EVERYWHERE.iter().chain(own));
    check!(db, Dialect::Postgres, LONG_PRICE, EXACT);
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_MYSQL"]
async fn mysql() {
    let mut db = MySqlConnection::connect(&crate::env("ENCODED_ID_MYSQL")).await.unwrap();
    let table = "CREATE TEMPORARY TABLE sales (id INTEGER, created DATETIME, local DATETIME, day DATE, price DECIMAL(30, 2),
        size ENUM('small', 'large'), email TEXT, code CHAR(4), name TEXT, weight FLOAT, big BIGINT)";
    sqlx::raw_sql(table).execute(&mut db).await.unwrap();
    check!(db, Dialect::MySql, ROWS, EVERYWHERE);
    check!(db, Dialect::MySql, LONG_PRICE, EXACT);
}

#[test]
fn a_string_that_the_type_cannot_be_is_refused() {
    for filter in [
        "created gt 'soon'",
        "local lt 'now'",
        "local eq '2024-02-30T00:00:00'",
        "day eq '2024-02-30'",
        "price gt 'cheap'",
    ] {
        let error = filter_to_sql::<Typed>(filter, Dialect::Postgres).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TypeMismatch, "{filter}");
    }
}
