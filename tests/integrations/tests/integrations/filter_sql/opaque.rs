//! Columns behind types that do not say what they hold: text finds text, and never a key.

use encoded_id::odata::{Dialect, SqlBuilder, filter_to_sql};
use encoded_id::{Entity, Id};
use encoded_id_tests::parsed::{LongSlug, Phone, Prefixed, Quoted, Slug, UserName, Zip};
use rust_decimal::Decimal;
use sqlx::{AssertSqlSafe, Connection, MySqlConnection, PgConnection, SqliteConnection};
use uuid::Uuid;

use super::Other;

#[derive(Entity)]
#[entity(pk = "id", name = "Shop")]
struct Shop {
    id: Id<Self>,
    phone: Phone,
    login: UserName,
    slug: Slug,
    code: LongSlug,
    zip: Zip,
    email: Other,
    at: Other,
    count: Quoted<u32>,
    price: Quoted<Decimal>,
    token: Quoted<Uuid>,
}

const UUID: &str = "123e4567-e89b-42d3-a456-426614174000";

const SHOPS: &str = "INSERT INTO shops VALUES
    (1, '07700900123', 'bob', '007', 'hello-world', '01234', 'a@x.org', '2024-05-01 10:00:00', 9, 9.5, NULL),
    (2, '7700900123', '0', '7', '123e4567-e89b-42d3-a456-426614174000', '1234', '12345', '2024-04-30 23:00:00', 100, 100, TOKEN),
    (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)";

const TEXT: &[(&str, &[i32])] = &[
    ("phone eq '07700900123'", &[1]),
    ("phone in ('7700900123','+44')", &[2]),
    ("login eq 'bob'", &[1]),
    ("login eq '0'", &[2]),
    ("login ne 'bob'", &[2, 3]),
    ("slug eq '007'", &[1]),
    ("slug gt '1'", &[2]),
    ("code eq 'hello-world'", &[1]),
    ("code eq '123e4567-e89b-42d3-a456-426614174000'", &[2]),
    ("code ne '123e4567-e89b-42d3-a456-426614174000'", &[1, 3]),
    ("zip eq '01234'", &[1]),
    ("zip eq '1234'", &[2]),
    ("zip ne '1234'", &[1, 3]),
    ("zip in ('01234','1234',null)", &[1, 2, 3]),
    ("startswith(zip,'0') and length(zip) eq 5", &[1]),
    ("not contains(email,'@')", &[2]),
    ("email eq 'a@x.org' or email eq '12345'", &[1, 2]),
    ("at ge 2024-05-01T00:00:00Z and at ge '2024-05-01T00:00:00Z' and at ge 2024-05-01", &[1]),
    ("count gt 20 and count gt '20' and count in (100,'9')", &[2]),
    ("price eq 9.50 and price lt 20", &[1]),
    ("token eq '123e4567-e89b-42d3-a456-426614174000'", &[2]),
    ("token in (123E4567-E89B-42D3-A456-426614174000)", &[2]),
];

const ORDERS: &[(&str, &[i32])] =
    &[("phone", &[3, 1, 2]), ("zip desc", &[2, 1, 3]), ("length(email) desc", &[1, 2, 3])];

#[derive(Entity)]
#[entity(pk = "id", name = "Link")]
struct Unseen {
    id: Id<Self>,
    v: Other,
}

#[derive(Entity)]
#[entity(pk = "id", name = "Link")]
struct Parsed {
    id: Id<Self>,
    v: Prefixed,
}

/// Each would find the key 2460000 or the UUID, if the database converted it.
const PROBES: &[&str] = &[
    "v eq '2460000'",
    "v in ('2460000','2460000.0')",
    "v eq '123e4567e89b42d3a456426614174000'",
    "v gt '0' or v le '0'",
    "contains(v,'4') or startswith(v,'1') or endswith(v,'0') or contains(v,'')",
    "length(v) gt 0 or indexof(v,'4') ge 0",
    "tolower(v) eq '2460000' or toupper(v) ge '0'",
    "contains('2460000',v)",
    "not (v ne '2460000' or v eq null)",
    "v gt '1970-01-01T00:00:00Z' or v le '1970-01-01T00:00:00Z'",
];

/// PostgreSQL answers these with an error.
const DATES: &str =
    "v gt 1970-01-01T00:00:00Z or v le 1970-01-01T00:00:00Z or v le 1970-01-01 or v gt 1970-01-01";

/// `$keys` has a column type, and a key of that type in SQL.
macro_rules! check {
    ($db:ident, $dialect:expr, $shops:expr, $token:expr, $keys:expr) => {
        let tables = format!("{}; {}", $shops, SHOPS.replace("TOKEN", $token));
        sqlx::raw_sql(AssertSqlSafe(tables)).execute(&mut $db).await.unwrap();
        for &(filter, keys) in TEXT {
            assert_eq!(select!($db, $dialect, Shop, "shops", filter), keys, "{filter}");
        }
        let builder = SqlBuilder::new($dialect).table("s").first_placeholder(2);
        let own = if $dialect == Dialect::Postgres { "$1" } else { "?" };
        for &(orderby, keys) in ORDERS {
            let filter = builder.filter::<Shop>("login ne 'nobody'").unwrap();
            let text = format!(
                "SELECT s.id FROM shops s JOIN (SELECT 1 AS id, 'x' AS login) t ON t.id = {own} WHERE {} ORDER BY {}",
                filter.clause(),
                builder.orderby::<Shop>(orderby).unwrap()
            );
            let query = sqlx::query_scalar(AssertSqlSafe(text)).bind(1).bind(&filter.values()[0]);
            let found: Vec<i32> = query.fetch_all(&mut $db).await.unwrap();
            assert_eq!(found, keys, "{orderby}");
        }

        for (ty, key) in $keys {
            let table = format!(
                "DROP TABLE IF EXISTS links; CREATE TEMPORARY TABLE links (id INTEGER, v {ty});
                 INSERT INTO links VALUES (1, {key}), (2, NULL)"
            );
            sqlx::raw_sql(AssertSqlSafe(table)).execute(&mut $db).await.unwrap();
            for filter in PROBES.iter().chain(($dialect != Dialect::Postgres).then_some(&DATES)) {
                // MariaDB compares its own type of UUID with no time.
                if ty == "UUID" && filter.contains("1970") {
                    continue;
                }
                assert_eq!(select!($db, $dialect, Unseen, "links", filter), [0; 0], "{ty}: {filter}");
                assert_eq!(select!($db, $dialect, Parsed, "links", filter), [0; 0], "{ty}: {filter}");
            }
            assert_eq!(select!($db, $dialect, Unseen, "links", "v ne null"), [1]);
            // Were it sorted by the key, the null would come last.
            let order = SqlBuilder::new($dialect).orderby::<Parsed>("v desc").unwrap();
            let text = format!("SELECT id FROM links ORDER BY {order}, id DESC");
            let found: Vec<i32> = sqlx::query_scalar(AssertSqlSafe(text)).persistent(false).fetch_all(&mut $db).await.unwrap();
            assert_eq!(found, [2, 1], "{ty}");
            $db.clear_cached_statements().await.unwrap();
        }
    };
}

const BYTES: &str = "x'123e4567e89b42d3a456426614174000'";

#[tokio::test]
async fn sqlite() {
    let mut db = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    let shops =
        "CREATE TABLE shops (id INTEGER, phone TEXT, login TEXT, slug TEXT, code TEXT, zip TEXT,
        email TEXT, at TEXT, count INTEGER, price TEXT, token BLOB)";
    let text = &*format!("'{UUID}'");
    let keys = [
        ("INTEGER", "2460000"),
        ("", "2460000"),
        ("NUMERIC", "2460000"),
        ("BLOB", BYTES),
        ("TEXT", text),
    ];
    check!(db, Dialect::Sqlite, shops, BYTES, keys);
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
async fn postgres() {
    let mut db = PgConnection::connect(&crate::postgres_url()).await.unwrap();
    let shops = "CREATE DOMAIN pg_temp.key AS bigint; CREATE TEMPORARY TABLE shops (id integer, phone text,
        login varchar(9), slug text, code text, zip char(5), email text, at timestamptz, count integer,
        price numeric, token uuid)";
    let text = &*format!("'{UUID}'");
    let integers = ["integer", "bigint", "numeric", "oid", "pg_temp.key"].map(|ty| (ty, "2460000"));
    let others = [("uuid", text), ("text", text), ("integer[]", "'{2460000}'")];
    check!(db, Dialect::Postgres, shops, text, integers.into_iter().chain(others));
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_MYSQL"]
async fn mysql() {
    let mut db = MySqlConnection::connect(&crate::env("ENCODED_ID_MYSQL")).await.unwrap();
    let shops = "CREATE TEMPORARY TABLE shops (id INTEGER, phone TEXT, login TEXT, slug TEXT, code TEXT,
        zip CHAR(5), email TEXT, at DATETIME, count INTEGER, price DECIMAL(9, 2), token BINARY(16))";
    let text = &*format!("'{UUID}'");
    let integers = ["INTEGER", "BIGINT UNSIGNED", "DECIMAL(20)"].map(|ty| (ty, "2460000"));
    let others = [("BINARY(16)", BYTES), ("CHAR(36)", text), ("UUID", text)];
    check!(db, Dialect::MySql, shops, BYTES, integers.into_iter().chain(others));
}
