//! What docs/mongodb.md says of queries, UUIDs and traps, on a real server.

use encoded_id::{Entity, Id, Ref, Stored};
use encoded_id_tests::{id, marker};
use mongodb::bson::oid::ObjectId;
use mongodb::bson::spec::BinarySubtype;
use mongodb::bson::{self, Binary, Document, doc};
use mongodb::{Collection, Database};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::database;

#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
struct Row<E: Entity> {
    _id: Id<E>,
}

async fn new_database() -> Database {
    database::open(&database::new_uri()).await
}

async fn count(rows: &Collection<Document>, filter: Document) -> u64 {
    rows.count_documents(filter).await.unwrap()
}

async fn is_found<E: Entity>(keys: [E::Key; 3]) {
    let rows = new_database().await.collection::<Document>("rows");
    let [a, b, c] = keys.map(|key| Row::<E> { _id: Id::from_db_id(key) });
    // The driver's own serializer, and then the one that makes a `Document`.
    rows.clone_with_type().insert_many([Stored(&a), Stored(&b)]).await.unwrap();
    rows.insert_one(bson::serialize_to_document(&Stored(&c)).unwrap()).await.unwrap();

    for Row { _id: id } in [&a, &b, &c] {
        let found = rows.clone_with_type::<Stored<Row<E>>>().find_one(doc! { "_id": id }).await;
        assert!(found.unwrap().is_some_and(|Stored(row)| row._id == *id));
        assert_eq!(count(&rows, doc! { "_id": Ref::from(id.clone()) }).await, 1);
    }
    assert_eq!(count(&rows, doc! { "_id": { "$in": [&a._id, &c._id] } }).await, 2);
}

marker!(Narrow: "i16", name = "Narrow");
marker!(Wide: "u64", name = "Wide");
marker!(Text: "String", name = "Text", format = "base64url");
marker!(Upload: "Uuid", name = "Upload", format = "typeid");
marker!(Object: "ObjectId", name = "Object", format = "hashids");

#[tokio::test]
#[ignore = "needs the server in ENCODED_ID_MONGODB"]
async fn a_query_finds_what_stored_wrote() {
    is_found::<Narrow>([-1, 0, 1]).await;
    is_found::<Wide>([0, 1 << 53, (1 << 53) + 1]).await;
    is_found::<Text>(["a", "A", "$a"].map(String::from)).await;
    is_found::<Upload>([1, 2, u128::MAX].map(Uuid::from_u128)).await;
    is_found::<Object>([(); 3].map(|()| ObjectId::new())).await;
}

#[tokio::test]
#[ignore = "needs the server in ENCODED_ID_MONGODB"]
async fn a_key_too_great_for_bson_finds_no_other_row() {
    let rows = new_database().await.collection::<Document>("rows");
    rows.insert_many([-1, i64::MIN, i64::MAX].map(|key| doc! { "_id": key })).await.unwrap();
    let ids = [u64::MAX, 1 << 63].map(id::<Wide>);
    assert_eq!(count(&rows, doc! { "_id": { "$in": ids.to_vec() } }).await, 0);
}

#[tokio::test]
#[ignore = "needs the server in ENCODED_ID_MONGODB"]
async fn each_spelling_of_a_uuid_reads_and_one_query_finds_them_all() {
    #[derive(Serialize)]
    struct Older {
        #[serde(with = "encoded_id::as_key")]
        _id: Id<Upload>,
    }

    let rows = new_database().await.collection::<Document>("rows");
    let id = id::<Upload>(Uuid::from_u128(0xabc << 70));
    rows.insert_one(doc! { "_id": bson::Uuid::from_bytes(id.db_id().into_bytes()) }).await.unwrap();
    rows.clone_with_type().insert_one(Older { _id: id }).await.unwrap();
    rows.insert_one(bson::serialize_to_document(&Older { _id: id }).unwrap()).await.unwrap();
    assert_eq!(count(&rows, doc! { "_id": id }).await, 1);

    let generic = Binary { subtype: BinarySubtype::Generic, bytes: id.db_id().into() };
    let filter = doc! { "_id": { "$in": [id, generic, id.db_id().to_string()] } };
    let mut found = rows.clone_with_type::<Stored<Row<Upload>>>().find(filter).await.unwrap();
    for _ in 0..3 {
        assert!(found.advance().await.unwrap());
        assert_eq!(found.deserialize_current().unwrap().0._id, id);
    }
}

#[tokio::test]
#[ignore = "needs the server in ENCODED_ID_MONGODB"]
async fn without_stored_the_public_id_is_saved_and_no_query_finds_it() {
    let rows = new_database().await.collection::<Row<Object>>("rows");
    let id = id::<Object>(ObjectId::new());
    rows.insert_one(Row { _id: id }).await.unwrap();
    assert_eq!(rows.find_one(doc! {}).await.unwrap().unwrap()._id, id);
    assert!(rows.find_one(doc! { "_id": id }).await.unwrap().is_none());
    assert!(rows.clone_with_type::<Stored<Row<Object>>>().find_one(doc! {}).await.is_err());
}

#[tokio::test]
#[ignore = "needs the server in ENCODED_ID_MONGODB"]
async fn a_serialized_id_or_a_hex_string_finds_nothing_and_a_duplicate_is_quoted() {
    let rows = new_database().await.collection::<Document>("rows");
    let row = Row { _id: id::<Object>(ObjectId::new()) };
    let hex = row._id.db_id().to_hex();
    rows.clone_with_type().insert_one(Stored(&row)).await.unwrap();
    assert_eq!(count(&rows, doc! { "_id": bson::serialize_to_bson(&row._id).unwrap() }).await, 0);

    let as_text = Row { _id: id::<Text>(&hex) };
    assert_eq!(count(&rows, doc! { "_id": &as_text._id }).await, 0);
    rows.clone_with_type().insert_one(Stored(&as_text)).await.unwrap();
    assert_eq!(count(&rows, doc! {}).await, 2);

    let duplicate = rows.clone_with_type().insert_one(Stored(&row)).await.unwrap_err();
    assert!(duplicate.to_string().contains(&hex));
}

#[test]
fn a_field_that_serde_skips_is_not_stored() {
    #[derive(Serialize)]
    struct Account {
        #[serde(skip_serializing)]
        _password_hash: u8,
    }

    assert_eq!(
        bson::serialize_to_document(&Stored(&Account { _password_hash: 7 })).unwrap(),
        doc! {}
    );
}
