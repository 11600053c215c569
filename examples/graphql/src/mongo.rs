//! The connection to MongoDB, and queries that suit any collection.

use encoded_id::{Entity, Id, Stored};
use mongodb::bson::{Document, doc};
use mongodb::error::Result;
use mongodb::options::IndexOptions;
use mongodb::{Client, Cursor, Database, IndexModel};
use serde::de::DeserializeOwned;

use crate::model::Product;

/// Opens the database that `uri` names, and gives an empty one a shop and two products.
pub async fn connect(uri: &str) -> Result<Database> {
    let client = Client::with_uri_str(uri).await?;
    let db = client.default_database().unwrap_or_else(|| client.database("encoded-id-example"));
    if db.list_collection_names().await?.is_empty() {
        db.collection("shops").insert_one(doc! { "_id": 1, "name": "Chandlery" }).await?;
        let products = [("S44MizvckTaCQa4GR", "Anchor"), ("J8Bhq3uTtdgwZx3rz", "Rope")]
            .map(|(key, title)| doc! { "_id": key, "title": title, "shopId": 1 });
        db.collection("products").insert_many(products).await?;

        let unique = IndexOptions::builder().unique(true).build();
        let indexes = [
            IndexModel::builder()
                .keys(doc! { "shopId": 1, "referenceId": 1 })
                .options(unique)
                .build(),
            IndexModel::builder().keys(doc! { "createdAt": -1, "_id": -1 }).build(),
        ];
        db.collection::<Document>("orders").create_indexes(indexes).await?;
    }
    Ok(db)
}

pub async fn by_id<E>(db: &Database, collection: &str, id: Id<E>) -> Result<Option<E>>
where
    E: Entity + DeserializeOwned + Send + Sync,
{
    let found = db.collection::<Stored<E>>(collection).find_one(doc! { "_id": id }).await?;
    Ok(found.map(|Stored(row)| row))
}

pub async fn products(db: &Database) -> Result<Vec<Product>> {
    rows(db.collection("products").find(doc! {}).sort(doc! { "title": 1 }).await?).await
}

pub async fn rows<T: DeserializeOwned>(mut cursor: Cursor<Stored<T>>) -> Result<Vec<T>> {
    let mut rows = Vec::new();
    while cursor.advance().await? {
        rows.push(cursor.deserialize_current()?.0);
    }
    Ok(rows)
}
