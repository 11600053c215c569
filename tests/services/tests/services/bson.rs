//! `as_key` through the `bson` crate, which is how the MongoDB driver stores a struct.

use bson::{Bson, doc};
use encoded_id::{Entity, Id, Ref};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

#[derive(Entity, PartialEq)]
#[entity(name = "Product", namespace = "reaction/catalogProduct", format = "global")]
struct ProductId(String);

#[derive(Entity)]
#[entity(name = "Shop", key = "i64", format = "sealed", prefix = "shop")]
enum Shop {}

#[derive(Entity)]
#[entity(name = "Upload", key = "Uuid", format = "typeid")]
enum Upload {}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct Product {
    #[serde(with = "encoded_id::as_key")]
    _id: ProductId,
    #[serde(default, with = "encoded_id::as_key")]
    shop: Option<Ref<Shop>>,
    #[serde(with = "encoded_id::as_key")]
    uploads: Vec<Id<Upload>>,
}

#[derive(Serialize)]
struct BareKeys {
    _id: &'static str,
    shop: Option<i64>,
    uploads: Vec<Uuid>,
}

const KEY: &str = "S44MizvckTaCQa4GR";

#[test]
fn a_document_is_what_bare_keys_would_give() {
    let (shop, uploads) = (Some(Id::from_db_id(7).into()), vec![Id::from_db_id(Uuid::max())]);
    let product = Product { _id: ProductId(KEY.into()), shop, uploads };
    let bare = BareKeys { _id: KEY, shop: Some(7), uploads: vec![Uuid::max()] };

    let document = bson::to_document(&product).unwrap();
    assert_eq!(document, bson::to_document(&bare).unwrap());
    assert_eq!((document.get_str("_id"), document.get("shop")), (Ok(KEY), Some(&Bson::Int64(7))));
    assert_eq!(bson::from_document::<Product>(document).unwrap(), product);

    let bytes = bson::to_vec(&product).unwrap();
    assert_eq!(bytes, bson::to_vec(&bare).unwrap());
    assert_eq!(bson::from_slice::<Product>(&bytes).unwrap(), product);
}

#[test]
fn a_document_from_another_program_reads() {
    let product: Product =
        bson::from_document(doc! { "_id": KEY, "shop": 7, "uploads": [] }).unwrap();
    assert_eq!(product.shop.unwrap().id().db_id(), 7);
    assert_eq!(product._id.to_string(), "cmVhY3Rpb24vY2F0YWxvZ1Byb2R1Y3Q6UzQ0TWl6dmNrVGFDUWE0R1I=");
}
