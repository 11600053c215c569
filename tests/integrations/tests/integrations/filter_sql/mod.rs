//! `filter_to_sql` on real databases.

/// The rows of `$table` that `$filter` selects.
macro_rules! select {
    ($db:ident, $dialect:expr, $entity:ty, $table:literal, $filter:expr) => {{
        let sql = filter_to_sql::<$entity>($filter, $dialect)
            .unwrap_or_else(|error| panic!("{}: {error}", $filter));
        let text = format!("SELECT id FROM {} WHERE {} ORDER BY id", $table, sql.clause());
        let query = sql
            .values()
            .iter()
            .fold(sqlx::query_scalar(AssertSqlSafe(text)), |query, value| query.bind(value));
        let keys: Vec<i32> =
            query.fetch_all(&mut $db).await.unwrap_or_else(|error| panic!("{sql:?}: {error}"));
        keys
    }};
}

mod depth;
mod opaque;
mod oracle;
mod settings;
mod types;

use encoded_id::odata::{Dialect, filter_to_sql};
use encoded_id::{Entity, Id};
use encoded_id_tests::id;
use fastrand::Rng;
use sqlx::{AssertSqlSafe, Connection, MySqlConnection, PgConnection, SqliteConnection};
use uuid::Uuid;

use self::oracle::{Generator, Row, Value};

/// Stands for the types that the field table does not know: dates, times and enums.
struct Other;

#[derive(Entity)]
#[entity(pk = "id", name = "Event")]
struct Event {
    id: Id<Self>,
    day: Other,
    at: Other,
    mood: Other,
    stamp: String,
    token: Uuid,
    big: u64,
}

/// `$tables` creates `items`, and `events` with its two rows.
macro_rules! check {
    ($db:ident, $dialect:expr, $tables:expr, $insert:literal) => {
        sqlx::raw_sql($tables).execute(&mut $db).await.unwrap();
        let rows = oracle::rows(&mut Rng::with_seed(9));
        for row in &rows {
            let insert =
                sqlx::query($insert).bind(row.id).bind(&row.name).bind(&row.label).bind(row.units);
            insert
                .bind(row.price)
                .bind(row.open)
                .bind(&row.parent)
                .execute(&mut $db)
                .await
                .unwrap();
        }

        let mut generator = Generator { rng: Rng::with_seed(10), rows: &rows };
        for _ in 0..1_500 {
            let filter = generator.filter(3);
            let expected: Vec<_> = (0..)
                .zip(&filter.values)
                .filter(|(_, value)| **value == Value::Boolean(true))
                .map(|(key, _)| key)
                .collect();
            assert_eq!(
                select!($db, $dialect, Row, "items", &filter.text),
                expected,
                "{}",
                filter.text
            );
        }

        let chain: Vec<_> = (38..1_538).map(|key| format!("id eq '{}'", id::<Row>(key))).collect();
        assert_eq!(select!($db, $dialect, Row, "items", &chain.join(" or ")), [38, 39]);
        let nested = "not (".repeat(64) + &chain[0] + &")".repeat(64);
        assert_eq!(select!($db, $dialect, Row, "items", &nested), [38]);

        for filter in [
            "day eq 2020-01-02",
            "2020-01-03 gt day",
            "day in (2019-01-01,2020-01-02)",
            "at eq 2020-01-02T04:04:05+01:00",
            "at lt 2020-01-02T03:04:05.5Z",
            "at in (2020-01-01T22:04:05-05:00)",
            "at lt 9999-12-31T23:59:59Z and at gt 0001-01-01T00:00:00Z and big eq 1",
            "at le 9999-12-31T23:59:59.9999999Z and at lt 9999-12-31T23:00+01:00 and big eq 1",
            "stamp lt 2020-01-02T03:05Z",
            "mood eq 'calm' and startswith(mood,'c')",
            "token eq 123E4567-E89B-12D3-A456-426614174000",
            "token in ('123e4567-e89b-12d3-a456-426614174000')",
            "big lt 9223372036854775808",
        ] {
            assert_eq!(select!($db, $dialect, Event, "events", filter), [1], "{filter}");
        }
    };
}

#[tokio::test]
async fn sqlite() {
    let mut db = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    let tables = r#"
        CREATE TABLE items (id INTEGER, name TEXT, "order" TEXT, units INTEGER, price REAL, open BOOLEAN, parent INTEGER);
        CREATE TABLE events (id INTEGER, day TEXT, at TEXT, mood TEXT, stamp TEXT, token BLOB, big NUMERIC);
        INSERT INTO events VALUES
            (1, '2020-01-02', '2020-01-02 03:04:05', 'calm', '2020-01-02 03:04:05', x'123e4567e89b12d3a456426614174000', 1),
            (2, '2020-01-03', '2020-01-02T03:04:06Z', 'wild', '2020-01-02 03:06:00', x'00', 18446744073709551615)"#;
    check!(db, Dialect::Sqlite, tables, "INSERT INTO items VALUES (?, ?, ?, ?, ?, ?, ?)");
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
async fn postgres() {
    let mut db = PgConnection::connect(&crate::postgres_url()).await.unwrap();
    let tables = r#"
        CREATE TYPE pg_temp.mood AS ENUM ('calm', 'wild');
        CREATE TEMPORARY TABLE items (id integer, name text COLLATE "C", "order" varchar(9) COLLATE "C",
            units integer, price numeric, open boolean, parent integer);
        CREATE TEMPORARY TABLE events (id integer, day date, at timestamptz, mood pg_temp.mood, stamp text, token uuid, big numeric);
        INSERT INTO events VALUES
            (1, '2020-01-02', '2020-01-02 03:04:05Z', 'calm', '2020-01-02 03:04:05Z', '123e4567e89b12d3a456426614174000', 1),
            (2, '2020-01-03', '2020-01-02 03:04:06Z', 'wild', '2020-01-02 03:06:00Z', NULL, 18446744073709551615)"#;
    check!(db, Dialect::Postgres, tables, "INSERT INTO items VALUES ($1, $2, $3, $4, $5, $6, $7)");
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_MYSQL"]
async fn mysql() {
    let mut db = MySqlConnection::connect(&crate::env("ENCODED_ID_MYSQL")).await.unwrap();
    let tables = "
        CREATE TEMPORARY TABLE items (id INTEGER, name TEXT, `order` TEXT, units INTEGER, price DOUBLE, open BOOLEAN, parent INTEGER)
            COLLATE utf8mb4_bin;
        CREATE TEMPORARY TABLE events (id INTEGER, day DATE, at DATETIME, mood ENUM('calm', 'wild'), stamp TEXT,
            token BINARY(16), big BIGINT UNSIGNED);
        INSERT INTO events VALUES
            (1, '2020-01-02', '2020-01-02 03:04:05', 'calm', '2020-01-02 03:04:05', x'123e4567e89b12d3a456426614174000', 1),
            (2, '2020-01-03', '2020-01-02 03:04:06', 'wild', '2020-01-02 03:06:00', NULL, 18446744073709551615)";
    check!(db, Dialect::MySql, tables, "INSERT INTO items VALUES (?, ?, ?, ?, ?, ?, ?)");
}

#[tokio::test]
async fn sqlite_does_not_take_a_missing_column_for_a_string() {
    let mut db = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    let sql = filter_to_sql::<Row>("label ne null", Dialect::Sqlite).unwrap();
    let query = format!("SELECT * FROM (SELECT 1 AS id) WHERE {}", sql.clause());
    let error = sqlx::query(AssertSqlSafe(query)).execute(&mut db).await.unwrap_err();
    assert!(error.to_string().contains("no such column: order"), "{error}");
}
