//! `ObjectId` keys, with bson 2 and bson 3 in one program.

use encoded_id::patch::{self, Patch};
use encoded_id::{Entity, Id, Keyring, odata};
use serde::{Deserialize, Serialize};
use serde_json::json;

const HEX: &str = "507f1f77bcf86cd799439011";
const ORDER: &str = "ord_6NDeF7jruUtUH7khKfiiwq";

fn ring() -> Keyring {
    "000102030405060708090a0b0c0d0e0f".parse().unwrap()
}

macro_rules! tests {
    ($bson:ident, $key:literal, $to_document:ident, $from_document:ident, $to_vec:ident, $from_slice:ident) => {
        mod $bson {
            use ::$bson::oid::ObjectId;

            use super::{Deserialize, Entity, HEX, Id, ORDER, Patch, Serialize, json, odata, patch, ring};

            #[derive(Entity, Serialize, Deserialize, Debug, PartialEq)]
            #[entity(pk = "id", name = "Order", key = $key, format = "sealed", prefix = "ord", strict)]
            struct Order {
                id: Id<Self>,
                parent: Option<Id<Self>>,
            }

            #[derive(Entity)]
            #[entity(pk = "_id", name = "Order", format = "hashids")]
            struct Bare {
                _id: ObjectId,
            }

            #[derive(Entity, PartialEq)]
            #[entity(name = "Line", format = "raw")]
            struct LineId(ObjectId, i32);

            #[derive(Serialize, Deserialize, Debug, PartialEq)]
            struct Document {
                #[serde(with = "encoded_id::as_key")]
                _id: Id<Order>,
                #[serde(with = "encoded_id::as_key")]
                line: LineId,
            }

            #[derive(Serialize)]
            struct BareKeys {
                _id: ObjectId,
                line: (ObjectId, i32),
            }

            fn key() -> ObjectId {
                HEX.parse().unwrap()
            }

            #[test]
            fn each_way_to_declare_one_gives_this_crates_type() {
                let ring = ring();
                assert_eq!(ring.parse::<Order>(ORDER).unwrap().db_id(), key());
                assert_eq!(Id::<Bare>::parse(&Bare { _id: key() }.id().encode()).unwrap().db_id(), key());
                assert_eq!(format!("{HEX}:1").parse(), Ok(LineId(key(), 1)));
            }

            #[test]
            fn as_key_stores_what_bare_keys_would() {
                let row = Document { _id: Id::from_db_id(key()), line: LineId(key(), 1) };
                let bare = BareKeys { _id: key(), line: (key(), 1) };

                let document = ::$bson::$to_document(&row).unwrap();
                assert_eq!(document, ::$bson::doc! { "_id": key(), "line": [key(), 1] });
                assert_eq!(::$bson::$from_document::<Document>(document).unwrap(), row);

                let bytes = ::$bson::$to_vec(&row).unwrap();
                assert_eq!(bytes, ::$bson::$to_vec(&bare).unwrap());
                assert_eq!(::$bson::$from_slice::<Document>(&bytes).unwrap(), row);

                assert_eq!(json!(row), json!(bare));
                assert_eq!(serde_json::from_value::<Document>(json!(bare)).unwrap(), row);

                let bytes = postcard::to_allocvec(&row).unwrap();
                assert_eq!(bytes, postcard::to_allocvec(&bare).unwrap());
                assert_eq!(postcard::from_bytes::<Document>(&bytes).unwrap(), row);
            }

            #[test]
            fn patches_and_filters_turn_its_id_into_the_key() {
                let ring = ring();
                let _guard = ring.enter();
                let patch = json!([{ "op": "replace", "path": "/parent", "value": ORDER }]);
                let patch: Patch = serde_json::from_value(patch).unwrap();
                let rewritten = json!(patch::rewrite::<Order>(&patch).unwrap());
                assert_eq!(rewritten[0]["value"], json!({ "$oid": HEX }));

                let filter = odata::rewrite_filter::<Order>(&format!("parent eq '{ORDER}'"));
                assert_eq!(filter.unwrap(), format!("parent eq '{HEX}'"));
            }
        }
    };
}

tests!(bson, "::bson::oid::ObjectId", to_document, from_document, to_vec, from_slice);
tests!(
    bson3,
    "ObjectId",
    serialize_to_document,
    deserialize_from_document,
    serialize_to_vec,
    deserialize_from_slice
);
