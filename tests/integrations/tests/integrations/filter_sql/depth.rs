//! Deep filters, on the SQLite that is bundled and on the system's, whose parser may be smaller.

use std::process::Command;

use encoded_id::odata::{Dialect, ErrorKind, filter_to_sql};
use sqlx::{AssertSqlSafe, Connection, SqliteConnection};

use super::oracle::Row;

const TABLE: &str = "CREATE TABLE items (id, name, `order`, open, units, price);
    INSERT INTO items VALUES (1, 'ab', 'b', 1, 1, 2), (2, 'ab', 'a', 1, 1, 2), (3, NULL, 'a', 1, 1, 2);";

/// Filters that hold no literals, and the one row that each selects.
fn filters() -> Vec<String> {
    let core = "endswith(name,label)";
    let nested =
        |open: &str, close: &str, levels| open.repeat(levels) + core + &close.repeat(levels);
    vec![
        nested("units gt price or open and (", ")", 63),
        nested("(", ") and open and units lt price and open or units gt price", 63),
        nested("not (not open or not (", "))", 31),
        nested("open eq (open and (", "))", 31),
        nested("not ", "", 62),
    ]
}

fn query(filter: &str) -> String {
    let sql = filter_to_sql::<Row>(filter, Dialect::Sqlite).unwrap();
    format!("SELECT id FROM items WHERE id > 0 AND {}", sql.clause())
}

#[tokio::test]
async fn bundled_sqlite() {
    let mut db = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    sqlx::raw_sql(TABLE).execute(&mut db).await.unwrap();
    for filter in filters() {
        let keys: Vec<i32> =
            sqlx::query_scalar(AssertSqlSafe(query(&filter))).fetch_all(&mut db).await.unwrap();
        assert_eq!(keys, [1], "{filter}");
    }
}

#[test]
#[ignore = "needs sqlite3"]
fn system_sqlite() {
    // As deep as we let them be.
    let cased =
        |levels| format!("endswith(name,{}label{})", "tolower(".repeat(levels), ")".repeat(levels));
    let fits = |filter: &String| filter_to_sql::<Row>(filter, Dialect::Sqlite).is_ok();
    let deepest = (0..64).rev().map(cased).find(fits).unwrap();
    assert_eq!(
        filter_to_sql::<Row>(&cased(60), Dialect::Sqlite).unwrap_err().kind(),
        ErrorKind::Limit
    );

    for filter in filters().into_iter().chain([deepest]) {
        let output =
            Command::new("sqlite3").args([":memory:", TABLE, &query(&filter)]).output().unwrap();
        assert_eq!(output.stdout, b"1\n", "{filter}: {}", String::from_utf8_lossy(&output.stderr));
    }
}
