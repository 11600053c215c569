//! The newest orders first, a page at a time.

use axum::Json;
use axum::extract::rejection::QueryRejection;
use axum::extract::{Query, State};
use encoded_id::{Entity, Id};
use mongodb::Database;
use mongodb::bson::doc;
use serde::{Deserialize, Serialize};

use super::error::Result;
use super::model::Order;
use crate::mongo;

const LONGEST_PAGE: u8 = 100;

/// The `createdAt` and the key of a page's last order.
#[derive(Entity)]
#[entity(name = "NewestOrders", key = "(i64, ObjectId)", format = "sealed", prefix = "after")]
enum Newest {}

#[derive(Deserialize)]
pub struct PageRequest {
    after: Option<Id<Newest>>,
    first: Option<u8>,
}

#[derive(Serialize)]
pub struct Page {
    orders: Vec<Order>,
    next: Option<Id<Newest>>,
}

pub async fn list(
    State(db): State<Database>,
    request: std::result::Result<Query<PageRequest>, QueryRejection>,
) -> Result<Json<Page>> {
    let Query(PageRequest { after, first }) = request?;
    let size = first.unwrap_or(LONGEST_PAGE).clamp(1, LONGEST_PAGE);
    let filter = match after.map(Id::into_db_id) {
        Some((time, key)) => doc! { "$or": [
            { "createdAt": { "$lt": time } },
            { "createdAt": time, "_id": { "$lt": key } },
        ] },
        None => doc! {},
    };
    let collection = db.collection("orders");
    let query = collection.find(filter).sort(doc! { "createdAt": -1, "_id": -1 });
    let orders: Vec<Order> = mongo::rows(query.limit(size.into()).await?).await?;
    let last = orders.last().filter(|_| orders.len() == usize::from(size));
    let next = last.map(|order| Id::from_db_id((order.created_at, order.db_id())));
    Ok(Json(Page { orders, next }))
}
