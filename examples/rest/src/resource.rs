//! What the OData routes need of a table.

use std::collections::HashMap;

use axum::http::StatusCode;
use encoded_id::{Entity, Id, Problem, Ref};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::query::QueryAs;
use sqlx::sqlite::{SqliteArguments, SqliteRow};
use sqlx::{AssertSqlSafe, Encode, FromRow, Sqlite, SqliteConnection, Type, query_as};
use utoipa::ToSchema;

use crate::error::Result;

/// SQLite binds at most this many values.
const BATCH: usize = 32_766;

pub type Query<'q, R> = QueryAs<'q, Sqlite, R, SqliteArguments>;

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
    type New: DeserializeOwned + ToSchema + Send + Sync;
    const TABLE: &str;
    const KEY: &str;
    const EXPANDABLE: &[&str] = &[];

    fn insert(new: &Self::New) -> Query<'_, Self>;

    fn update(&self) -> Query<'_, Self>;

    /// Loads the targets of a member of `EXPANDABLE`.
    fn expand(
        _rows: &mut [Self],
        _member: &str,
        _db: &mut SqliteConnection,
    ) -> impl Future<Output = Result<()>> + Send {
        async { Ok(()) }
    }
}

pub async fn find<R: Resource>(id: Id<R>, db: &mut SqliteConnection) -> Result<R> {
    let sql = format!("SELECT * FROM {} WHERE {} = ?", R::TABLE, R::KEY);
    let row = query_as(AssertSqlSafe(sql)).bind(&id).fetch_optional(db).await?;
    Ok(row.ok_or_else(|| {
        Problem::new(StatusCode::NOT_FOUND, format!("no {} has the id {id}", R::NAME))
    })?)
}

/// Expands `references` with one query for each batch of them.
pub async fn load<R: Resource>(
    mut references: Vec<&mut Ref<R>>,
    db: &mut SqliteConnection,
) -> Result<()> {
    for batch in references.chunks_mut(BATCH) {
        let marks = vec!["?"; batch.len()].join(", ");
        let sql = format!("SELECT * FROM {} WHERE {} IN ({marks})", R::TABLE, R::KEY);
        let query =
            batch.iter().fold(query_as(AssertSqlSafe(sql)), |query, to| query.bind(to.id()));
        let rows: Vec<R> = query.fetch_all(&mut *db).await?;
        let targets: HashMap<_, _> =
            rows.into_iter().map(|row| (row.id(), Ref::expanded(row))).collect();
        for reference in batch {
            if let Some(target) = targets.get(&reference.id()) {
                **reference = target.clone();
            }
        }
    }
    Ok(())
}
