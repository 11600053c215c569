//! The list of users, a page at a time, with cursors that show no key.

use axum::Json;
use axum::extract::rejection::QueryRejection;
use axum::extract::{Query, State};
use encoded_id::{Entity, Id};
use serde::{Deserialize, Serialize};
use sqlx::{SqlitePool, query_as};
use utoipa::{IntoParams, ToSchema};

use crate::error::Result;
use crate::users::{Failure, User, UserId, UserRow};

const PAGE: usize = 2;

/// Whether the city is null, the city, and the user.
///
/// Each order has a cursor of its own name and prefix, so it refuses those of the others.
#[derive(Entity)]
#[entity(name = "UsersByCity", key = "(i16, String, i64)", format = "sealed", prefix = "city")]
enum ByCity {}

#[derive(Deserialize, ToSchema, Default)]
#[serde(rename_all = "lowercase")]
enum Order {
    #[default]
    Id,
    City,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Paging {
    #[serde(default)]
    #[param(inline)]
    sort: Order,
    /// The `next` of the page before, in the same order.
    #[serde(default)]
    after: String,
}

#[derive(Serialize, ToSchema)]
pub struct Users {
    users: Vec<User>,
    /// The `after` of the next page, if there is one.
    next: Option<String>,
}

#[utoipa::path(get, path = "/users", params(Paging), responses(
    (status = OK, description = "Success", body = Users),
    (status = "default", response = Failure),
))]
pub async fn list(
    State(pool): State<SqlitePool>,
    paging: std::result::Result<Query<Paging>, QueryRejection>,
) -> Result<Json<Users>> {
    let Query(Paging { sort, after }) = paging?;
    let after = Some(after.as_str()).filter(|after| !after.is_empty());
    match sort {
        Order::Id => by_id(&pool, after.map(Id::parse).transpose()?).await,
        Order::City => by_city(&pool, after.map(Id::parse).transpose()?).await,
    }
}

async fn by_id(pool: &SqlitePool, after: Option<UserId>) -> Result<Json<Users>> {
    let sql = "SELECT * FROM users WHERE ?1 IS NULL OR id > ?1 ORDER BY id LIMIT ?2";
    page(query_as(sql).bind(after).bind(PAGE as u32 + 1).fetch_all(pool).await?, |row| row.id)
}

async fn by_city(pool: &SqlitePool, after: Option<Id<ByCity>>) -> Result<Json<Users>> {
    // No row comes before the default, as the first part of each is 0 or 1.
    let (is_null, city, user) = after.map_or((-1, String::new(), 0), Id::into_db_id);
    let sql = "SELECT * FROM users WHERE (city IS NULL, coalesce(city, ''), id) > (?, ?, ?) \
               ORDER BY city IS NULL, coalesce(city, ''), id LIMIT ?";
    let query = query_as(sql).bind(is_null).bind(city).bind(user).bind(PAGE as u32 + 1);
    page::<ByCity>(query.fetch_all(pool).await?, |row| {
        let city = row.city.clone();
        Id::from_db_id((city.is_none().into(), city.unwrap_or_default(), row.id.db_id()))
    })
}

/// `rows` has one more than a page if another page follows.
fn page<E: Entity>(mut rows: Vec<UserRow>, cursor: fn(&UserRow) -> Id<E>) -> Result<Json<Users>> {
    let next = (rows.len() > PAGE).then(|| cursor(&rows[PAGE - 1]).try_encode()).transpose()?;
    rows.truncate(PAGE);
    let users = rows.into_iter().map(User::from).collect();
    Ok(Json(Users { users, next: next.map(String::from) }))
}
