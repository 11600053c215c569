//! `Id` and `Ref` in the older versions that have a feature.

use encoded_id::odata::{Dialect, filter_to_sql};
use encoded_id::{Entity, Id, Ref};
use serde_json::json;
use uuid::Uuid;

#[derive(Entity)]
#[entity(name = "Token", key = "Uuid", format = "raw")]
enum Token {}

#[derive(
    Entity, Debug, PartialEq, sqlx::FromRow, utoipa::ToSchema, diesel::Queryable, diesel::Insertable,
)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    id: Id<Scheme>,
    parent: Option<Ref<Scheme>>,
}

diesel::table! { schemes { id -> Integer, parent -> Nullable<Integer> } }

fn scheme() -> Scheme {
    Scheme { id: Id::from_db_id(42), parent: Some(Id::from_db_id(1).into()) }
}

/// This crate does not turn on sqlx's own `uuid`.
#[tokio::test]
async fn sqlx08_binds_and_reads_keys() -> sqlx::Result<()> {
    use sqlx::Connection;

    let mut db = sqlx::SqliteConnection::connect("sqlite::memory:").await?;
    let query = sqlx::query_as("SELECT ?1 AS id, ?1 - 41 AS parent").bind(scheme().id);
    assert_eq!(scheme(), query.fetch_one(&mut db).await?);

    let token = Id::<Token>::from_db_id(Uuid::max());
    let query = sqlx::query_as("SELECT ?1, ?1").bind(token);
    assert_eq!((token, Uuid::max()), query.fetch_one(&mut db).await?);

    let filter =
        filter_to_sql::<Scheme>("id eq 'h1am9g' and parent ne null", Dialect::Sqlite).unwrap();
    let sql = format!("SELECT * FROM (SELECT 42 AS id, 1 AS parent) WHERE {}", filter.clause());
    let query = filter.values().iter().fold(sqlx::query_as(&sql), |query, value| query.bind(value));
    assert_eq!(scheme(), query.fetch_one(&mut db).await?);
    Ok(())
}

#[test]
fn diesel_2_2_binds_and_reads_keys() -> diesel::QueryResult<()> {
    use diesel::prelude::*;

    let db = &mut SqliteConnection::establish(":memory:").unwrap();
    diesel::sql_query("CREATE TABLE schemes (id INTEGER, parent INTEGER)").execute(db)?;
    diesel::insert_into(schemes::table).values(&scheme()).execute(db)?;
    assert_eq!(schemes::table.find(scheme().id).first::<Scheme>(db)?, scheme());
    assert_eq!(schemes::table.first::<(i32, Option<i32>)>(db)?, (42, Some(1)));
    Ok(())
}

#[test]
fn utoipa5_has_a_string_for_an_id() {
    use utoipa::OpenApi;

    #[utoipa::path(get, path = "/{id}", params(Id<Scheme>), responses((status = 200, body = Scheme)))]
    #[expect(dead_code)]
    fn show() {}

    #[derive(OpenApi)]
    #[openapi(paths(show))]
    struct Api;

    let api = json!(Api::openapi());
    let parameter = &api["paths"]["/{id}"]["get"]["parameters"][0]["schema"];
    let member =
        api["components"]["schemas"]["Scheme"]["properties"]["id"]["$ref"].as_str().unwrap();
    assert_eq!(
        (&parameter["type"], api.pointer(&member[1..])),
        (&json!("string"), Some(parameter))
    );
    assert!(!api.to_string().contains("integer"), "{api:#}");
}
