//! Where the catalog's rows are.

use std::fmt::{self, Display};

use encoded_id::Id;
use sqlx::{Connection, SqliteConnection, query_as};
use tokio::sync::Mutex;

use crate::model::{Product, Shop};
#[cfg(feature = "mongodb")]
use crate::mongo;

pub enum Store {
    Sqlite(Mutex<SqliteConnection>),
    #[cfg(feature = "mongodb")]
    MongoDb(mongodb::Database),
}

impl Store {
    pub async fn in_memory() -> sqlx::Result<Self> {
        let mut db = SqliteConnection::connect("sqlite::memory:").await?;
        sqlx::raw_sql(include_str!("schema.sql")).execute(&mut db).await?;
        Ok(Self::Sqlite(Mutex::new(db)))
    }

    pub async fn product(&self, id: Id<Product>) -> Result<Option<Product>, Failed> {
        Ok(match self {
            Self::Sqlite(db) => {
                let query = query_as("SELECT * FROM products WHERE id = ?").bind(id);
                query.fetch_optional(&mut *db.lock().await).await?
            }
            #[cfg(feature = "mongodb")]
            Self::MongoDb(db) => mongo::by_id(db, "products", id).await?,
        })
    }

    pub async fn products(&self) -> Result<Vec<Product>, Failed> {
        Ok(match self {
            Self::Sqlite(db) => {
                let query = query_as("SELECT * FROM products ORDER BY title");
                query.fetch_all(&mut *db.lock().await).await?
            }
            #[cfg(feature = "mongodb")]
            Self::MongoDb(db) => mongo::products(db).await?,
        })
    }

    pub async fn shop(&self, id: Id<Shop>) -> Result<Option<Shop>, Failed> {
        Ok(match self {
            Self::Sqlite(db) => {
                let query = query_as("SELECT * FROM shops WHERE id = ?").bind(id);
                query.fetch_optional(&mut *db.lock().await).await?
            }
            #[cfg(feature = "mongodb")]
            Self::MongoDb(db) => mongo::by_id(db, "shops", id).await?,
        })
    }
}

/// Stands in for a database's own error, which may quote a key.
pub struct Failed;

impl<E: std::error::Error> From<E> for Failed {
    fn from(_: E) -> Self {
        Self
    }
}

impl Display for Failed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the database failed")
    }
}
