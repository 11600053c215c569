//! Sealed users, with a row apart from what clients send and see.

use axum::extract::State;
use axum::extract::rejection::JsonRejection;
use axum::http::StatusCode;
use axum::http::header::LOCATION;
use axum::response::IntoResponse;
use axum::routing::{get, put};
use axum::{Json, Router};
use encoded_id::{Entity, Id, IdPath, Problem};
use serde::{Deserialize, Serialize};
use sqlx::{FromRow, SqlitePool, query, query_as};
use utoipa::{OpenApi, ToResponse, ToSchema};

use crate::error::Result;
use crate::paging;

pub type UserId = Id<UserRow>;
type TeamId = Id<Team>;

/// In bytes. A city goes into a cursor, whose length has a limit.
const LONGEST_CITY: usize = 200;

/// The first two users had `xor` ids, and only those still work.
#[derive(Entity, FromRow)]
#[entity(pk = "id", name = "User", key = "i64", format = "sealed", prefix = "usr", locked)]
#[entity(accept(format = "xor", max_key = 2))]
pub struct UserRow {
    pub id: UserId,
    name: String,
    email: String,
    pub city: Option<String>,
}

#[derive(Entity)]
#[entity(name = "Team", key = "i64", format = "sealed", prefix = "team")]
enum Team {}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct NewUser {
    name: String,
    email: String,
    city: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct User {
    id: UserId,
    name: String,
    city: Option<String>,
    has_email: bool,
}

impl From<UserRow> for User {
    fn from(row: UserRow) -> Self {
        Self { id: row.id, name: row.name, city: row.city, has_email: !row.email.is_empty() }
    }
}

#[derive(Serialize, FromRow, ToSchema)]
struct Membership {
    team_id: TeamId,
    user_id: UserId,
}

#[derive(ToResponse)]
#[response(description = "Failure", content_type = "application/problem+json")]
#[expect(dead_code, reason = "it only describes")]
pub struct Failure(#[to_schema] Problem);

#[derive(OpenApi)]
#[openapi(paths(paging::list, create, read, teams, join), components(responses(Failure)))]
pub struct Api;

pub fn router() -> Router<SqlitePool> {
    Router::new()
        .route("/users", get(paging::list).post(create))
        .route("/users/{id}", get(read))
        .route("/users/{id}/teams", get(teams))
        .route("/teams/{team}/members/{user}", put(join))
}

#[utoipa::path(post, path = "/users", request_body = NewUser, responses(
    (status = CREATED, description = "Success", body = User),
    (status = "default", response = Failure),
))]
async fn create(
    State(pool): State<SqlitePool>,
    body: std::result::Result<Json<NewUser>, JsonRejection>,
) -> Result<impl IntoResponse> {
    let Json(new) = body?;
    if new.city.as_ref().is_some_and(|city| city.len() > LONGEST_CITY) {
        let detail = format!("a city has at most {LONGEST_CITY} bytes");
        return Err(Problem::new(StatusCode::UNPROCESSABLE_ENTITY, detail).into());
    }
    let mut transaction = pool.begin().await?;
    let row: UserRow = query_as("INSERT INTO users VALUES (NULL, ?, ?, ?) RETURNING *")
        .bind(new.name)
        .bind(new.email)
        .bind(new.city)
        .fetch_one(&mut *transaction)
        .await?;
    let location = format!("/users/{}", row.id.try_encode()?);
    transaction.commit().await?;
    Ok((StatusCode::CREATED, [(LOCATION, location)], Json(User::from(row))))
}

#[utoipa::path(get, path = "/users/{id}", params(UserId), responses(
    (status = OK, description = "Success", body = User),
    (status = "default", response = Failure),
))]
async fn read(State(pool): State<SqlitePool>, id: UserId) -> Result<Json<User>> {
    // A real service checks the caller here: the answer holds the sealed id, whichever was asked for.
    let row: UserRow =
        query_as("SELECT * FROM users WHERE id = ?").bind(id).fetch_one(&pool).await?;
    Ok(Json(row.into()))
}

#[utoipa::path(get, path = "/users/{id}/teams", params(UserId), responses(
    (status = OK, description = "Success", body = [Membership]),
    (status = "default", response = Failure),
))]
async fn teams(State(pool): State<SqlitePool>, id: UserId) -> Result<Json<Vec<Membership>>> {
    let sql = "SELECT * FROM memberships WHERE user_id = ? ORDER BY team_id";
    Ok(Json(query_as(sql).bind(id).fetch_all(&pool).await?))
}

#[utoipa::path(
    put,
    path = "/teams/{team}/members/{user}",
    params(("team" = inline(TeamId), Path), ("user" = inline(UserId), Path)),
    responses(
        (status = NO_CONTENT, description = "Success"),
        (status = "default", response = Failure),
    ),
)]
async fn join(
    State(pool): State<SqlitePool>,
    IdPath((team, user)): IdPath<(TeamId, UserId)>,
) -> Result<StatusCode> {
    let sql = "INSERT INTO memberships VALUES (?, ?) ON CONFLICT DO NOTHING";
    query(sql).bind(team).bind(user).execute(&pool).await?;
    Ok(StatusCode::NO_CONTENT)
}
