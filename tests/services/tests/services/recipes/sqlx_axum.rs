//! sqlx 0.8 and axum 0.7

use axum::extract::{Path, State};
use axum::http::{Request, StatusCode};
use axum::{Json, Router, body, routing::get};
use sqlx::SqlitePool;
use tower::ServiceExt;

#[derive(encoded_id::Entity, Clone, Copy, sqlx::Type)]
#[entity(name = "Post")]
#[sqlx(transparent)]
struct PostId(i64);

#[derive(serde::Serialize, sqlx::FromRow)]
struct Post {
    id: PostId,
    title: String,
}

async fn show(
    State(db): State<SqlitePool>,
    Path(id): Path<PostId>,
) -> Result<Json<Post>, StatusCode> {
    let post =
        sqlx::query_as("SELECT * FROM posts WHERE id = ?").bind(id).fetch_optional(&db).await;
    post.or(Err(StatusCode::INTERNAL_SERVER_ERROR))?.map(Json).ok_or(StatusCode::NOT_FOUND)
}

#[tokio::test]
async fn serves_a_row_by_its_public_id() -> Result<(), Box<dyn std::error::Error>> {
    let db = SqlitePool::connect("sqlite::memory:").await?;
    sqlx::query("CREATE TABLE posts (id INTEGER PRIMARY KEY, title TEXT)").execute(&db).await?;
    sqlx::query("INSERT INTO posts VALUES (?, 'Hello')").bind(PostId(42)).execute(&db).await?;

    let app = Router::new().route("/posts/:id", get(show)).with_state(db);
    let get = |path| app.clone().oneshot(Request::get(path).body(body::Body::empty()).unwrap());
    let post = body::to_bytes(get("/posts/IkZVjw").await?.into_body(), 1024).await?;
    assert_eq!(post, r#"{"id":"IkZVjw","title":"Hello"}"#);
    assert_eq!(get("/posts/42").await?.status(), 400);
    Ok(())
}
