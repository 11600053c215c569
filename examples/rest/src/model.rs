use axum::http::StatusCode;
use encoded_id::{Entity, Id, Plaintext, Problem, Ref};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sqlx::query::QueryAs;
use sqlx::sqlite::{SqliteArguments, SqliteRow};
use sqlx::{Encode, FromRow, Sqlite, SqliteConnection, Type};
use utoipa::ToSchema;

use crate::error::Result;

#[derive(Entity, Serialize, Deserialize, FromRow, ToSchema)]
#[entity(pk = "scheme_id", name = "Scheme", max_key = 16_777_215, columns = "PascalCase")]
#[serde(rename_all = "PascalCase")]
#[sqlx(rename_all = "PascalCase")]
pub struct Scheme {
    #[serde(rename = "Id", default = "unsaved")]
    scheme_id: Id<Scheme>,
    scheme_name: String,
    units: i32,
    #[serde(rename = "Address")]
    address_id: Option<Ref<Address>>,
    #[serde(rename = "Developer")]
    developer_id: Ref<Company>,
}

#[derive(Entity, Serialize, Deserialize, FromRow, ToSchema)]
#[entity(pk = "address_id", name = "Address", max_key = 16_777_215, columns = "PascalCase")]
#[serde(rename_all = "PascalCase")]
#[sqlx(rename_all = "PascalCase")]
pub struct Address {
    #[serde(rename = "Id", default = "unsaved")]
    address_id: Id<Address>,
    address_line: String,
}

/// Companies were once called firms. Their old ids and URLs redirect.
#[derive(Entity, Serialize, Deserialize, FromRow, ToSchema)]
#[entity(pk = "company_id", name = "Company", max_key = 16_777_215, columns = "PascalCase")]
#[entity(accept(name = "Firm"))]
#[serde(rename_all = "PascalCase")]
#[sqlx(rename_all = "PascalCase")]
pub struct Company {
    #[serde(rename = "Id", default = "unsaved")]
    company_id: Id<Company>,
    company_name: String,
}

/// A collection with string keys, in the manner of Microsoft Graph.
#[derive(Entity, Serialize, Deserialize, FromRow, ToSchema)]
#[entity(pk = "id", name = "Foo", format = "base64url")]
pub struct Foo {
    #[serde(flatten)]
    id: Plaintext<Foo>,
    label: String,
}

/// A new row has no id until the database gives it one.
fn unsaved<E: Entity<Key = i32>>() -> Id<E> {
    Id::from_db_id(0)
}

type Query<'q, R> = QueryAs<'q, Sqlite, R, SqliteArguments>;

/// What the routes need to know of a table. In its statements, `?1` is the id.
pub trait Resource:
    Entity<Key: Type<Sqlite> + for<'q> Encode<'q, Sqlite>>
    + for<'r> FromRow<'r, SqliteRow>
    + Serialize
    + DeserializeOwned
    + ToSchema
    + Send
    + Sync
    + Unpin
    + 'static
{
    const TABLE: &str;
    const KEY: &str;
    const INSERT: &str;
    const UPDATE: &str;
    const EXPANDABLE: &[&str] = &[];

    /// Binds what follows the id.
    fn bind<'q>(&'q self, query: Query<'q, Self>) -> Query<'q, Self>;

    /// Loads the target of a member of `EXPANDABLE`.
    fn expand(
        &mut self,
        _member: &str,
        _db: &mut SqliteConnection,
    ) -> impl Future<Output = Result<()>> + Send {
        async { Ok(()) }
    }
}

pub async fn find<R: Resource>(id: Id<R>, db: &mut SqliteConnection) -> Result<R> {
    let sql = format!("SELECT * FROM {} WHERE {} = ?1", R::TABLE, R::KEY);
    let row = sqlx::query_as(sqlx::AssertSqlSafe(sql)).bind(&id).fetch_optional(db).await?;
    Ok(row.ok_or_else(|| {
        Problem::new(StatusCode::NOT_FOUND, format!("no {} has the id {id}", R::NAME))
    })?)
}

/// Runs `INSERT` or `UPDATE`.
pub async fn save<R: Resource>(
    statement: &'static str,
    row: &R,
    db: &mut SqliteConnection,
) -> Result<R> {
    Ok(row.bind(sqlx::query_as(statement).bind(row.id())).fetch_one(db).await?)
}

impl Resource for Scheme {
    const TABLE: &str = "Schemes";
    const KEY: &str = "SchemeId";
    const INSERT: &str = "INSERT INTO Schemes VALUES (NULL, ?2, ?3, ?4, ?5) RETURNING *";
    const UPDATE: &str =
        "UPDATE Schemes SET SchemeName = ?2, Units = ?3, AddressId = ?4, DeveloperId = ?5
        WHERE SchemeId = ?1 RETURNING *";
    const EXPANDABLE: &[&str] = &["Address", "Developer"];

    fn bind<'q>(&'q self, query: Query<'q, Self>) -> Query<'q, Self> {
        query
            .bind(&self.scheme_name)
            .bind(self.units)
            .bind(&self.address_id)
            .bind(&self.developer_id)
    }

    async fn expand(&mut self, member: &str, db: &mut SqliteConnection) -> Result<()> {
        match (member, &mut self.address_id) {
            ("Address", Some(address)) => *address = Ref::expanded(find(address.id(), db).await?),
            ("Developer", _) => {
                self.developer_id = Ref::expanded(find(self.developer_id.id(), db).await?)
            }
            _ => {}
        }
        Ok(())
    }
}

impl Resource for Address {
    const TABLE: &str = "Addresses";
    const KEY: &str = "AddressId";
    const INSERT: &str = "INSERT INTO Addresses VALUES (NULL, ?2) RETURNING *";
    const UPDATE: &str = "UPDATE Addresses SET AddressLine = ?2 WHERE AddressId = ?1 RETURNING *";

    fn bind<'q>(&'q self, query: Query<'q, Self>) -> Query<'q, Self> {
        query.bind(&self.address_line)
    }
}

impl Resource for Company {
    const TABLE: &str = "Companies";
    const KEY: &str = "CompanyId";
    const INSERT: &str = "INSERT INTO Companies VALUES (NULL, ?2) RETURNING *";
    const UPDATE: &str = "UPDATE Companies SET CompanyName = ?2 WHERE CompanyId = ?1 RETURNING *";

    fn bind<'q>(&'q self, query: Query<'q, Self>) -> Query<'q, Self> {
        query.bind(&self.company_name)
    }
}

impl Resource for Foo {
    const TABLE: &str = "foos";
    const KEY: &str = "id";
    const INSERT: &str = "INSERT INTO foos VALUES (?1, ?2) RETURNING *";
    const UPDATE: &str = "UPDATE foos SET label = ?2 WHERE id = ?1 RETURNING *";

    fn bind<'q>(&'q self, query: Query<'q, Self>) -> Query<'q, Self> {
        query.bind(&self.label)
    }
}
