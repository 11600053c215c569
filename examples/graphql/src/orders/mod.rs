//! Orders over REST, kept in MongoDB.

mod changes;
mod error;
mod model;
mod paging;

use axum::extract::State;
use axum::extract::rejection::JsonRejection;
use axum::http::StatusCode;
use axum::routing::get;
use axum::{Json, Router};
use encoded_id::{Entity, Id, Problem, Ref, Stored, patch};
use mongodb::Database;
use mongodb::bson::oid::ObjectId;
use mongodb::bson::{DateTime, Document, doc, serialize_to_document};
use serde::Deserialize;
use serde_json::Value;

use self::error::{Result, not_found};
use self::model::{Address, Item, Order};
use crate::model::{Product, Shop};
use crate::mongo;

type Body<T> = std::result::Result<Json<T>, JsonRejection>;

pub fn router() -> Router<Database> {
    Router::new()
        .route("/orders", get(paging::list).post(create))
        .route("/orders/{id}", get(read).patch(update))
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct NewOrder {
    shop_id: Id<Shop>,
    reference_id: String,
    items: Vec<Item>,
    address: Address,
}

async fn create(
    State(db): State<Database>,
    new: Body<NewOrder>,
) -> Result<(StatusCode, Json<Order>)> {
    let Json(NewOrder { shop_id, reference_id, items, address }) = new?;
    let (id, created_at) = (Id::from_db_id(ObjectId::new()), DateTime::now().timestamp_millis());
    let order = Order { id, shop_id, reference_id, created_at, replaces: None, items, address };
    check_products(&db, &order).await?;
    db.collection("orders").insert_one(Stored(&order)).await?;
    Ok((StatusCode::CREATED, Json(order)))
}

async fn check_products(db: &Database, order: &Order) -> Result<()> {
    let mut ids: Vec<Id<Product>> = order.items.iter().map(|item| item.product.id()).collect();
    ids.sort();
    ids.dedup();
    let filter = doc! { "_id": { "$in": &ids }, "shopId": order.shop_id };
    if db.collection::<Document>("products").count_documents(filter).await? != ids.len() as u64 {
        return Err(Problem::new(StatusCode::CONFLICT, "the shop has no such product").into());
    }
    Ok(())
}

#[derive(Deserialize)]
struct WithProducts {
    #[serde(flatten)]
    order: Order,
    products: Vec<Product>,
}

async fn read(State(db): State<Database>, id: Id<Order>) -> Result<Json<Order>> {
    let pipeline = [
        doc! { "$match": { "_id": id } },
        doc! { "$lookup": {
            "from": "products", "localField": "items.product", "foreignField": "_id", "as": "products",
        } },
    ];
    let found = db.collection::<Document>("orders").aggregate(pipeline).await?;
    let found = mongo::rows::<WithProducts>(found.with_type()).await?.pop();
    let WithProducts { mut order, products } = found.ok_or_else(not_found)?;
    for item in &mut order.items {
        if let Some(product) = products.iter().find(|product| product.id() == item.product.id()) {
            item.product = Ref::expanded(product.clone());
        }
    }
    Ok(Json(order))
}

async fn update(
    State(db): State<Database>,
    id: Id<Order>,
    body: Body<Value>,
) -> Result<Json<Order>> {
    let mut order = mongo::by_id(&db, "orders", id).await?.ok_or_else(not_found)?;
    let before = serialize_to_document(&Stored(&order))?;
    patch::merge(&mut order, &body?.0)?;
    check_products(&db, &order).await?;
    let after = serialize_to_document(&Stored(&order))?;
    if let Some(update) = changes::update(&before, &after) {
        db.collection::<Document>("orders").update_one(doc! { "_id": id }, update).await?;
    }
    Ok(Json(order))
}
