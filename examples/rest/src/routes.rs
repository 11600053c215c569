use axum::extract::rejection::{JsonRejection, QueryRejection};
use axum::extract::{Path, Query, RawQuery, State};
use axum::http::StatusCode;
use axum::http::header::LOCATION;
use axum::response::{IntoResponse, Redirect};
use axum::routing::{any, get};
use axum::{Json, Router};
use encoded_id::odata::{self, Dialect, SqlBuilder};
use encoded_id::patch::{self, Patch};
use encoded_id::{Id, Problem};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sqlx::{AssertSqlSafe, SqliteConnection, SqlitePool};

use crate::error::Result;
use crate::model::{Address, Company, Foo, Scheme};
use crate::openapi;
use crate::resource::{Resource, find};

// Taking a rejection lets `?` answer it as a problem, like every other error.
type Body<T> = std::result::Result<Json<T>, JsonRejection>;
type Options = std::result::Result<Query<QueryOptions>, QueryRejection>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct QueryOptions {
    #[serde(rename = "$filter")]
    filter: Option<String>,
    #[serde(rename = "$orderby")]
    orderby: Option<String>,
    #[serde(rename = "$expand")]
    expand: Option<String>,
    #[serde(rename = "$top")]
    top: Option<u32>,
    #[serde(rename = "$skip", default)]
    skip: u32,
}

#[derive(Serialize)]
struct Page<R> {
    value: Vec<R>,
}

pub fn router() -> Router<SqlitePool> {
    Router::new()
        .merge(collection::<Scheme>())
        .merge(collection::<Address>())
        .merge(collection::<Company>())
        .merge(collection::<Foo>())
        .route("/Firms/{id}", any(moved))
        .route("/Firms{id}", any(moved))
        .route("/openapi.json", get(Json(openapi::document())))
}

fn collection<R: Resource>() -> Router<SqlitePool> {
    let one = get(read::<R>).patch(update::<R>).delete(delete::<R>);
    Router::new()
        .route(&format!("/{}", R::TABLE), get(list::<R>).post(create::<R>))
        .route(&format!("/{}/{{id}}", R::TABLE), one.clone())
        // For `/Schemes('h1am9g')`.
        .route(&format!("/{}{{id}}", R::TABLE), one)
}

async fn list<R: Resource>(
    State(pool): State<SqlitePool>,
    options: Options,
) -> Result<Json<Page<R>>> {
    let Query(options) = options?;
    let builder = SqlBuilder::new(Dialect::Sqlite).table(R::TABLE);
    let filter = builder.filter::<R>(options.filter.as_deref().unwrap_or("true"))?;
    let order = options.orderby.as_deref().map(|text| builder.orderby::<R>(text)).transpose()?;
    // The key breaks ties, so that no row is on two pages.
    let order = order.map_or(R::KEY.into(), |order| format!("{order}, {}", R::KEY));
    let sql = format!(
        "SELECT * FROM {} WHERE {} ORDER BY {order} LIMIT ? OFFSET ?",
        R::TABLE,
        filter.clause()
    );
    let query = filter
        .values()
        .iter()
        .fold(sqlx::query_as(AssertSqlSafe(sql)), |query, value| query.bind(value));

    let mut db = pool.acquire().await?;
    let mut rows =
        query.bind(options.top.unwrap_or(u32::MAX)).bind(options.skip).fetch_all(&mut *db).await?;
    expand(&mut rows, &options, &mut db).await?;
    Ok(Json(Page { value: rows }))
}

async fn read<R: Resource>(
    State(pool): State<SqlitePool>,
    id: Id<R>,
    options: Options,
) -> Result<Json<R>> {
    let mut db = pool.acquire().await?;
    let mut row = find(id, &mut db).await?;
    expand(std::slice::from_mut(&mut row), &options?.0, &mut db).await?;
    Ok(Json(row))
}

async fn expand<R: Resource>(
    rows: &mut [R],
    options: &QueryOptions,
    db: &mut SqliteConnection,
) -> Result<()> {
    let wanted: Vec<_> = options.expand.iter().flat_map(|members| members.split(',')).collect();
    if !wanted.iter().all(|member| R::EXPANDABLE.contains(member)) {
        return Err(Problem::new(
            StatusCode::BAD_REQUEST,
            format!("$expand takes {:?}", R::EXPANDABLE),
        )
        .into());
    }
    for member in R::EXPANDABLE.iter().filter(|member| wanted.contains(member)) {
        R::expand(rows, member, db).await?;
    }
    Ok(())
}

async fn create<R: Resource>(
    State(pool): State<SqlitePool>,
    body: Body<R::New>,
) -> Result<impl IntoResponse> {
    let Json(new) = body?;
    let mut transaction = pool.begin().await?;
    let row = R::insert(&new).fetch_one(&mut *transaction).await?;
    // A key past `max_key` has no id, and then the row is not kept.
    let location = format!("/{}/{}", R::TABLE, row.id().try_encode()?);
    transaction.commit().await?;
    println!("created {:?}", row.id());
    Ok((StatusCode::CREATED, [(LOCATION, location)], Json(row)))
}

async fn update<R: Resource>(
    State(pool): State<SqlitePool>,
    id: Id<R>,
    body: Body<Value>,
) -> Result<Json<R>> {
    let Json(body) = body?;
    let mut transaction = pool.begin().await?;
    let mut row = find(id, &mut transaction).await?;
    // JSON Patch is a list, and a merge patch is an object.
    if body.is_array() {
        let Ok(operations) = Patch::deserialize(body) else {
            return Err(
                Problem::new(StatusCode::BAD_REQUEST, "the body is not a JSON Patch").into()
            );
        };
        patch::apply(&mut row, &operations)?;
    } else {
        patch::merge(&mut row, &body)?;
    }
    let row = row.update().fetch_one(&mut *transaction).await?;
    transaction.commit().await?;
    println!("updated {:?}", row.id());
    Ok(Json(row))
}

async fn delete<R: Resource>(State(pool): State<SqlitePool>, id: Id<R>) -> Result<StatusCode> {
    let sql = format!("DELETE FROM {} WHERE {} = ? RETURNING 1", R::TABLE, R::KEY);
    let mut transaction = pool.begin().await?;
    sqlx::query(AssertSqlSafe(sql)).bind(&id).fetch_one(&mut *transaction).await?;
    transaction.commit().await?;
    println!("deleted {id:?}");
    Ok(StatusCode::NO_CONTENT)
}

/// `Id` redirects an old id by itself; only the collection's old name needs a route.
async fn moved(Path(key): Path<String>, RawQuery(query): RawQuery) -> Result<Redirect> {
    let id = odata::parse_key::<Company>(&key)?;
    let query = query.map(|query| format!("?{query}")).unwrap_or_default();
    Ok(Redirect::permanent(&format!("/Companies/{id}{query}")))
}
