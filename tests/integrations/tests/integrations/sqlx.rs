use encoded_id::{Entity, Id, Plaintext, Ref};
use encoded_id_tests::{entity, id};
use sqlx::{Connection, FromRow, MySqlConnection, PgConnection, SqliteConnection};
use uuid::Uuid;

entity!(Address: i64, name = "Address");
entity!(Small: i16, name = "Small");
entity!(Unsigned: u64, name = "Unsigned");
entity!(Foo: String, name = "Foo", format = "base64url");
entity!(Token: Uuid, name = "Token", format = "raw");

#[derive(Entity, FromRow, Debug, PartialEq)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    id: Id<Self>,
    address: Option<Ref<Address>>,
    small: Option<Id<Small>>,
    code: Plaintext<Foo>,
    token: Id<Token>,
}

macro_rules! round_trip {
    ($db:expr, $uuid:literal, $values:literal) => {
        let create = concat!("CREATE TEMPORARY TABLE t (id INTEGER, address BIGINT, small SMALLINT, code TEXT, token ", $uuid, ")");
        sqlx::query(create).execute(&mut $db).await.unwrap();
        let row = |key, address, small| Scheme { id: id(key), address, small, code: id("a/b").into(), token: id(Uuid::max()) };
        let rows = [row(1, None, Some(id(7i16))), row(42, Some(id(1i64 << 40).into()), None)];
        for row in &rows {
            let insert = sqlx::query(concat!("INSERT INTO t VALUES ", $values));
            insert.bind(row.id).bind(&row.address).bind(row.small).bind(&row.code).bind(row.token).execute(&mut $db).await.unwrap();
        }
        let read: Vec<Scheme> = sqlx::query_as("SELECT * FROM t ORDER BY id").fetch_all(&mut $db).await.unwrap();
        assert_eq!(read, rows);
        let keys: (i32, i64, String) = sqlx::query_as("SELECT id, address, code FROM t WHERE id = 42").fetch_one(&mut $db).await.unwrap();
        assert_eq!(keys, (42, 1 << 40, "a/b".into()));
    };
}

#[tokio::test]
async fn sqlite() {
    let mut db = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    round_trip!(db, "BLOB", "(?, ?, ?, ?, ?)");

    let scheme = id::<Scheme>(42);
    let row = sqlx::query!(r#"SELECT ? + 1 AS "id!: Id<Scheme>""#, scheme)
        .fetch_one(&mut db)
        .await
        .unwrap();
    assert_eq!(row.id, id(43));
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
async fn postgres() {
    let mut db = PgConnection::connect(&crate::postgres_url()).await.unwrap();
    round_trip!(db, "UUID", "($1, $2, $3, $4, $5)");

    let wanted = [id::<Scheme>(42), id(43)];
    let query =
        sqlx::query_scalar("SELECT array_agg(id) FROM t WHERE id = ANY($1)").bind(&wanted[..]);
    let found: Vec<Id<Scheme>> = query.fetch_one(&mut db).await.unwrap();
    assert_eq!(found, [id(42)]);
}

#[tokio::test]
#[ignore = "needs ENCODED_ID_MYSQL"]
async fn mysql() {
    let mut db = MySqlConnection::connect(&crate::env("ENCODED_ID_MYSQL")).await.unwrap();
    round_trip!(db, "BINARY(16)", "(?, ?, ?, ?, ?)");

    let largest = id::<Unsigned>(u64::MAX);
    let query = sqlx::query_scalar("SELECT CAST(? AS UNSIGNED)").bind(largest);
    assert_eq!(query.fetch_one(&mut db).await.ok(), Some(largest));
}
