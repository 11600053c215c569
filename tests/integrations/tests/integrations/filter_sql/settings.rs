//! A filter finds the same rows, whatever a server's zone, character set and collation.

use chrono::{DateTime, NaiveDate, NaiveDateTime, Utc};
use encoded_id::odata::{Dialect, filter_to_sql};
use encoded_id::{Entity, Id};
use sqlx::{AssertSqlSafe, Connection, MySqlConnection, PgConnection, SqliteConnection};

use super::Other;

#[derive(Entity)]
#[entity(pk = "id", name = "Visit")]
struct Typed {
    id: Id<Self>,
    zoned: DateTime<Utc>,
    stamp: NaiveDateTime,
    day: NaiveDate,
    text: String,
}

/// The other way round: each column has a zone if its field has none.
#[derive(Entity)]
#[entity(pk = "id", name = "Visit")]
struct Crossed {
    id: Id<Self>,
    zoned: NaiveDateTime,
    stamp: DateTime<Utc>,
    day: NaiveDate,
    text: String,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Visit")]
struct Opaque {
    id: Id<Self>,
    zoned: Other,
    stamp: Other,
    day: Other,
    text: String,
}

/// Each row's time in UTC. Berlin's clocks skipped from 02:00 to 03:00 on 31 March.
const TIMES: [&str; 5] = [
    "2024-03-05 10:00:00",
    "2024-03-05 23:30:00",
    "2024-03-06 00:00:00",
    "2024-03-31 02:30:00",
    "2024-03-31 03:30:00",
];

fn time_filters() -> Vec<(String, &'static [i32])> {
    let of_times: [(_, &[i32]); 8] = [
        ("@ eq 2024-03-05T10:00:00Z", &[1]),
        ("@ in (2024-03-05T05:00:00-05:00,2024-03-06T01:00:00+01:00)", &[1, 3]),
        ("@ ge 2024-03-05T00:00:00Z and @ lt 2024-03-06T00:00:00Z", &[1, 2]),
        ("@ ge 2024-03-05 and @ lt 2024-03-06", &[1, 2]),
        ("@ eq 2024-03-31T02:30:00Z", &[4]),
        ("2024-03-31T02:30:00.000001Z le @", &[5]),
        ("not (@ gt 2024-03-05T23:30:00Z)", &[1, 2]),
        ("@ gt 0001-01-01T00:00:00Z and @ lt 9999-12-31T23:59:59Z", &[1, 2, 3, 4, 5]),
    ];
    let mut filters: Vec<(String, &[i32])> = vec![
        ("day ge 2024-03-05T00:00:00Z and day lt 2024-03-06T00:00:00Z".into(), &[1, 2]),
        ("day eq 2024-03-06 or day gt 2024-03-30T23:59:59Z".into(), &[3, 4, 5]),
        ("zoned eq '2024-03-05T10:00:00' and stamp eq '2024-03-05T10:00:00Z'".into(), &[1]),
        ("zoned eq '2024-03-05T11:00:00+01:00' and stamp eq '2024-03-05T10:00:00'".into(), &[1]),
    ];
    for column in ["zoned", "stamp", "text"] {
        filters.extend(of_times.map(|(filter, rows)| (filter.replace('@', column), rows)));
    }
    filters
}

fn insert_times(zone: &str) -> AssertSqlSafe<String> {
    let rows = (1..)
        .zip(TIMES)
        .map(|(id, time)| format!("({id}, '{time}{zone}', '{time}', '{}', '{time}')", &time[..10]));
    AssertSqlSafe(format!("INSERT INTO visits VALUES {}", rows.collect::<Vec<_>>().join(",")))
}

macro_rules! check_times {
    ($db:ident, $dialect:expr, $zone:expr) => {
        for (filter, rows) in time_filters() {
            assert_eq!(
                select!($db, $dialect, Typed, "visits", &filter),
                rows,
                "{filter} {}",
                $zone
            );
            assert_eq!(
                select!($db, $dialect, Crossed, "visits", &filter),
                rows,
                "{filter} {}",
                $zone
            );
            assert_eq!(
                select!($db, $dialect, Opaque, "visits", &filter),
                rows,
                "{filter} {}",
                $zone
            );
        }
    };
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
async fn postgres_in_any_zone() {
    let mut db = PgConnection::connect(&crate::postgres_url()).await.unwrap();
    let table = "
        CREATE TEMPORARY TABLE visits (id integer, zoned timestamptz, stamp timestamp, day date, text text);
        CREATE INDEX ON visits (zoned); CREATE INDEX ON visits (stamp); CREATE INDEX ON visits (day);
        SET enable_seqscan = off; SET IntervalStyle = sql_standard; SET DateStyle = 'SQL, DMY'";
    sqlx::raw_sql(table).execute(&mut db).await.unwrap();
    sqlx::raw_sql(insert_times("Z")).execute(&mut db).await.unwrap();
    for zone in ["UTC", "Europe/Berlin", "America/Los_Angeles", "Pacific/Chatham"] {
        let set = AssertSqlSafe(format!("SET TIME ZONE '{zone}'"));
        sqlx::raw_sql(set).execute(&mut db).await.unwrap();
        check_times!(db, Dialect::Postgres, zone);
    }

    for column in ["zoned", "stamp", "day"] {
        for test in
            ["eq 2024-03-05T10:00:00Z", "lt 2024-03-06", "in (2024-03-05T10:00:00Z,2024-03-06)"]
        {
            let sql =
                filter_to_sql::<Typed>(&format!("{column} {test}"), Dialect::Postgres).unwrap();
            let explain =
                AssertSqlSafe(format!("EXPLAIN SELECT id FROM visits WHERE {}", sql.clause()));
            let query = sql
                .values()
                .iter()
                .fold(sqlx::query_scalar(explain), |query, value| query.bind(value));
            let plan: Vec<String> = query.fetch_all(&mut db).await.unwrap();
            assert!(plan.concat().contains(&format!("Index Cond: ({column} ")), "{plan:#?}");
        }
    }

    let as_text = "ALTER TABLE visits ALTER zoned TYPE text USING text";
    sqlx::raw_sql(as_text).execute(&mut db).await.unwrap();
    let quoted = format!("zoned eq '{}'", TIMES[0]);
    assert_eq!(select!(db, Dialect::Postgres, Crossed, "visits", &quoted), [1]);

    let longest = format!("stamp in ({}2024-03-06)", "2024-03-01,".repeat(5_900));
    assert_eq!(select!(db, Dialect::Postgres, Typed, "visits", &longest), [3]);
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_MYSQL"]
async fn mysql_needs_utc_only_for_a_timestamp() {
    let mut db = MySqlConnection::connect(&crate::env("ENCODED_ID_MYSQL")).await.unwrap();
    let table = "
        SET time_zone = '+00:00';
        CREATE TEMPORARY TABLE visits (id INTEGER, zoned TIMESTAMP NULL, stamp DATETIME, day DATE, text TEXT)";
    sqlx::raw_sql(table).execute(&mut db).await.unwrap();
    sqlx::raw_sql(insert_times("")).execute(&mut db).await.unwrap();
    check_times!(db, Dialect::MySql, "UTC");

    let change = "ALTER TABLE visits MODIFY zoned DATETIME; SET time_zone = '+01:00'";
    sqlx::raw_sql(change).execute(&mut db).await.unwrap();
    check_times!(db, Dialect::MySql, "+01:00");
}

#[derive(Entity)]
#[entity(pk = "id", name = "Person")]
struct Person {
    id: Id<Self>,
    name: String,
    #[entity(column = "name")]
    opaque: Other,
}

const PEOPLE: &str =
    "INSERT INTO people VALUES (1, 'José'), (2, 'JOSÉ'), (3, 'Jose'), (4, 'éclair')";

macro_rules! check_searches {
    ($db:ident, $dialect:expr, $setting:expr) => {
        let searches: [(_, &[i32]); 7] = [
            ("contains(@,'é')", &[1, 4]),
            ("startswith(@,'Jos')", &[1, 3]),
            ("endswith(@,'sé')", &[1]),
            ("indexof(@,'É') eq 3", &[2]),
            ("endswith('San José',@)", &[1]),
            ("contains(@,'日')", &[]),
            ("name gt 2020-01-01T00:00:00Z", &[]),
        ];
        for (filter, rows) in searches {
            for filter in ["name", "opaque"].map(|field| filter.replace('@', field)) {
                assert_eq!(
                    select!($db, $dialect, Person, "people", &filter),
                    rows,
                    "{filter} {}",
                    $setting
                );
            }
        }
    };
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_MYSQL"]
async fn mysql_in_any_character_set() {
    for charset in ["latin1", "utf16", "utf32", "utf8mb3", "utf8mb4"] {
        let mut db = MySqlConnection::connect(&crate::env("ENCODED_ID_MYSQL")).await.unwrap();
        let table = format!(
            "CREATE TEMPORARY TABLE people (id INTEGER, name TEXT CHARACTER SET {charset}); {PEOPLE}"
        );
        sqlx::raw_sql(AssertSqlSafe(table)).execute(&mut db).await.unwrap();
        check_searches!(db, Dialect::MySql, charset);
    }
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
async fn postgres_in_a_collation_that_ignores_case() {
    let mut db = PgConnection::connect(&crate::postgres_url()).await.unwrap();
    let table = format!(
        "CREATE COLLATION pg_temp.loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false);
         CREATE TEMPORARY TABLE people (id integer, name text COLLATE pg_temp.loose); {PEOPLE}"
    );
    sqlx::raw_sql(AssertSqlSafe(table)).execute(&mut db).await.unwrap();
    check_searches!(db, Dialect::Postgres, "ICU");
    assert_eq!(select!(db, Dialect::Postgres, Person, "people", "name eq 'jose'"), [1, 2, 3]);
    assert_eq!(select!(db, Dialect::Postgres, Person, "people", "opaque eq 'jose'"), [1, 2, 3]);
}

#[tokio::test]
async fn sqlite_rounds_no_integer_into_range() {
    #[derive(Entity)]
    #[entity(pk = "id", name = "Count")]
    struct Count {
        id: Id<Self>,
        n: i64,
    }
    let mut db = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    let table = "CREATE TABLE counts (id INTEGER, n INTEGER);
        INSERT INTO counts VALUES (1, -9223372036854775807 - 1), (2, 9223372036854775807)";
    sqlx::raw_sql(table).execute(&mut db).await.unwrap();
    for (filter, rows) in [
        ("n eq -9223372036854775809 or n eq 9223372036854775808", &[][..]),
        ("n le -9223372036854775809 or n in (-9223372036854776000)", &[]),
        ("n gt -9223372036854775809 and n lt 9223372036854775808", &[1, 2]),
        ("n eq -9223372036854775808.0", &[1]),
        ("n eq -9223372036854775807.0 or n eq 9.223372036854775807e18", &[2]),
    ] {
        assert_eq!(select!(db, Dialect::Sqlite, Count, "counts", filter), rows, "{filter}");
    }
}

#[tokio::test]
async fn sqlite_takes_a_date_as_its_midnight() {
    let mut db = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    let table = "CREATE TABLE visits (id INTEGER, zoned TEXT, stamp TEXT, day TEXT, text TEXT)";
    sqlx::raw_sql(table).execute(&mut db).await.unwrap();
    sqlx::raw_sql(insert_times("Z")).execute(&mut db).await.unwrap();
    let filter = "stamp eq 2024-03-06 and zoned eq 2024-03-06";
    assert_eq!(select!(db, Dialect::Sqlite, Typed, "visits", filter), [3]);
}
