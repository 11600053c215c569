//! Rocket 0.5

use rocket::form::{self, FromFormField, ValueField};
use rocket::http::impl_from_uri_param_identity;
use rocket::http::uri::fmt::{Formatter, Part, Path, Query, UriDisplay};
use rocket::local::asynchronous::Client;
use rocket::{State, http::Status, serde::json::Json};
use sqlx::SqlitePool;

#[derive(encoded_id::Entity, Clone, Copy, sqlx::Type)]
#[entity(name = "Post")]
#[sqlx(transparent)]
struct PostId(i64);

impl rocket::request::FromParam<'_> for PostId {
    type Error = encoded_id::Error;

    fn from_param(text: &str) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl<'v> FromFormField<'v> for PostId {
    fn from_value(field: ValueField<'v>) -> form::Result<'v, Self> {
        Ok(field.value.parse().map_err(form::Error::custom)?)
    }
}

// For `uri!`.
impl<P: Part> UriDisplay<P> for PostId {
    fn fmt(&self, f: &mut Formatter<'_, P>) -> std::fmt::Result {
        f.write_value(self.to_string())
    }
}
impl_from_uri_param_identity!([Path] PostId);
impl_from_uri_param_identity!([Query] PostId);

#[derive(serde::Serialize, sqlx::FromRow)]
struct Post {
    id: PostId,
    title: String,
}

#[rocket::get("/posts/<id>")]
async fn show(db: &State<SqlitePool>, id: PostId) -> Result<Option<Json<Post>>, Status> {
    let post =
        sqlx::query_as("SELECT * FROM posts WHERE id = ?").bind(id).fetch_optional(&**db).await;
    Ok(post.or(Err(Status::InternalServerError))?.map(Json))
}

#[rocket::async_test]
async fn serves_a_row_by_its_public_id() -> Result<(), Box<dyn std::error::Error>> {
    let db = SqlitePool::connect("sqlite::memory:").await?;
    sqlx::query("CREATE TABLE posts (id INTEGER PRIMARY KEY, title TEXT)").execute(&db).await?;
    sqlx::query("INSERT INTO posts VALUES (?, 'Hello')").bind(PostId(42)).execute(&db).await?;

    let client =
        Client::tracked(rocket::build().manage(db).mount("/", rocket::routes![show])).await?;
    assert_eq!(rocket::uri!(show(PostId(42))), "/posts/IkZVjw");
    let post = client.get("/posts/IkZVjw").dispatch().await.into_string().await;
    assert_eq!(post.unwrap(), r#"{"id":"IkZVjw","title":"Hello"}"#);
    assert_eq!(client.get("/posts/42").dispatch().await.status(), Status::UnprocessableEntity);
    assert_eq!(form::Form::<PostId>::parse("=IkZVjw").unwrap().0, 42);
    Ok(())
}
