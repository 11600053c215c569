//! diesel 2.2 and actix-web 4

use std::sync::Mutex;

use actix_web::{App, Result, error::ErrorInternalServerError, test, web};
use diesel::prelude::*;

diesel::table! { posts { id -> Integer, title -> Text } }

#[derive(encoded_id::Entity, Clone, Copy, diesel_derive_newtype::DieselNewType)]
#[entity(name = "Post")]
struct PostId(i32);

#[derive(serde::Serialize, Queryable, Insertable)]
struct Post {
    id: PostId,
    title: String,
}

async fn show(
    db: web::Data<Mutex<SqliteConnection>>,
    id: web::Path<PostId>,
) -> Result<Option<web::Json<Post>>> {
    let post = posts::table.find(*id).first(&mut *db.lock().unwrap()).optional();
    Ok(post.map_err(ErrorInternalServerError)?.map(web::Json))
}

#[actix_web::test]
async fn serves_a_row_by_its_public_id() -> Result<(), Box<dyn std::error::Error>> {
    let mut db = SqliteConnection::establish(":memory:")?;
    diesel::sql_query("CREATE TABLE posts (id INTEGER PRIMARY KEY, title TEXT)")
        .execute(&mut db)?;
    diesel::insert_into(posts::table)
        .values(Post { id: PostId(42), title: "Hello".into() })
        .execute(&mut db)?;

    let app = App::new()
        .app_data(web::Data::new(Mutex::new(db)))
        .route("/posts/{id}", web::get().to(show));
    let app = test::init_service(app).await;
    let get = |path| test::call_service(&app, test::TestRequest::get().uri(path).to_request());
    assert_eq!(
        test::read_body(get("/posts/IkZVjw").await).await,
        r#"{"id":"IkZVjw","title":"Hello"}"#
    );
    assert_eq!(get("/posts/42").await.status(), 404);
    Ok(())
}
