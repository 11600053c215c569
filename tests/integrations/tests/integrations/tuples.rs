//! A composite key is several columns, and each library takes its parts.

use encoded_id::{Entity as _, Id};
use sea_orm::entity::prelude::*;

const TABLE: &str = "CREATE TABLE lines AS SELECT 3 order_id, 17 line_no";

#[derive(encoded_id::Entity, Clone, Debug, PartialEq, DeriveEntityModel, sqlx::FromRow)]
#[entity(pk = "order_id, line_no", name = "Line", format = "raw")]
#[sea_orm(table_name = "lines")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub order_id: i32,
    #[sea_orm(primary_key, auto_increment = false)]
    pub line_no: i16,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}

#[tokio::test]
async fn sqlx_binds_each_part() -> Result<(), Box<dyn std::error::Error>> {
    let db = sqlx::SqlitePool::connect("sqlite::memory:").await?;
    sqlx::query(TABLE).execute(&db).await?;

    let id: Id<Model> = "3:17".parse()?;
    let (order_id, line_no) = id.db_id();
    let query = sqlx::query_as("SELECT * FROM lines WHERE order_id = ? AND line_no = ?");
    let line: Model = query.bind(order_id).bind(line_no).fetch_one(&db).await?;
    assert_eq!(line.id(), id);
    Ok(())
}

#[tokio::test]
async fn sea_orm_finds_by_the_tuple() -> Result<(), Box<dyn std::error::Error>> {
    let db = sea_orm::Database::connect("sqlite::memory:").await?;
    db.execute_unprepared(TABLE).await?;

    let id: Id<Model> = "3:17".parse()?;
    assert_eq!(Entity::find_by_id(id.db_id()).one(&db).await?.map(|line| line.id()), Some(id));
    Ok(())
}
