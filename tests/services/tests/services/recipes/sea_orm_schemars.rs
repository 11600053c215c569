//! SeaORM 1 and schemars 0.8

use axum::extract::{Path, State};
use axum::http::{Request, StatusCode};
use axum::{Json, Router, body, routing::get};
use schemars::JsonSchema;
use sea_orm::entity::prelude::*;
use tower::ServiceExt;

#[derive(encoded_id::Entity, Clone, Copy, PartialEq, Eq, DeriveValueType, JsonSchema)]
#[entity(name = "Post")]
pub struct PostId(#[schemars(with = "String")] pub i32);

impl sea_orm::TryFromU64 for PostId {
    fn try_from_u64(last_insert_id: u64) -> Result<Self, DbErr> {
        i32::try_from_u64(last_insert_id).map(Self)
    }
}

#[derive(Clone, Debug, PartialEq, DeriveEntityModel, serde::Serialize, JsonSchema)]
#[sea_orm(table_name = "posts")]
pub struct Model {
    #[sea_orm(primary_key)]
    pub id: PostId,
    pub title: String,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}

async fn show(
    State(db): State<DatabaseConnection>,
    Path(id): Path<PostId>,
) -> Result<Json<Model>, StatusCode> {
    let post = Entity::find_by_id(id).one(&db).await;
    post.or(Err(StatusCode::INTERNAL_SERVER_ERROR))?.map(Json).ok_or(StatusCode::NOT_FOUND)
}

#[tokio::test]
async fn serves_a_row_by_its_public_id() -> Result<(), Box<dyn std::error::Error>> {
    let db = sea_orm::Database::connect("sqlite::memory:").await?;
    db.execute_unprepared("CREATE TABLE posts (id INTEGER PRIMARY KEY, title TEXT)").await?;
    ActiveModel { id: sea_orm::Set(PostId(42)), title: sea_orm::Set("Hello".into()) }
        .insert(&db)
        .await?;

    let app = Router::new().route("/posts/:id", get(show)).with_state(db);
    let response = app.oneshot(Request::get("/posts/IkZVjw").body(body::Body::empty())?).await?;
    assert_eq!(
        body::to_bytes(response.into_body(), 1024).await?,
        r#"{"id":"IkZVjw","title":"Hello"}"#
    );

    let schema = serde_json::json!(schemars::schema_for!(Model));
    assert_eq!(schema["definitions"]["PostId"]["type"], "string");
    Ok(())
}
