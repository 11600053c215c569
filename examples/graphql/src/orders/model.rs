//! An order, as both MongoDB and clients have it.

use encoded_id::{Entity, Id, Ref};
use serde::{Deserialize, Serialize};

use crate::model::{Product, Shop};

#[derive(Entity, Serialize, Deserialize)]
#[entity(pk = "id", name = "Order", key = "ObjectId", format = "sealed", prefix = "ord", read_only)]
#[serde(rename_all = "camelCase")]
pub struct Order {
    #[serde(rename = "_id")]
    pub id: Id<Order>,
    pub shop_id: Id<Shop>,
    /// The shop's own number for the order.
    pub reference_id: String,
    /// In milliseconds since 1970.
    pub created_at: i64,
    #[entity(writable)]
    pub replaces: Option<Id<Order>>,
    #[entity(writable)]
    pub items: Vec<Item>,
    #[entity(writable)]
    pub address: Address,
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Item {
    pub product: Ref<Product>,
    pub quantity: u16,
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct Address {
    pub city: String,
    pub postcode: String,
}
