//! Orders, as clients get them and as MongoDB has them.

use encoded_id_tests::service::Service;
use encoded_id_tests::{id, marker};
use mongodb::bson::{Document, doc};
use mongodb::{Collection, Database};
use serde_json::{Value, json};

use crate::{OPAQUE, RAW, database, send, start};

marker!(Shop: "i32", name = "Shop");

const ROPE: &str = "J8Bhq3uTtdgwZx3rz";

struct Client {
    service: Service,
    db: Database,
    /// The body of every response.
    transcript: String,
}

impl Client {
    async fn new(opaque_ids: &str) -> Self {
        let uri = database::new_uri();
        Self {
            service: start(&uri, opaque_ids),
            db: database::open(&uri).await,
            transcript: String::new(),
        }
    }

    fn send(&mut self, method: &str, path: &str, body: Value) -> (u16, Value) {
        let (status, body) = send(&self.service, method, path, &body);
        self.transcript += &body.to_string();
        (status, body)
    }

    fn order(&mut self, reference: &str, product: &str) -> (u16, Value) {
        let order = json!({
            "shopId": id::<Shop>(1),
            "referenceId": reference,
            "items": [{ "product": product, "quantity": 2 }],
            "address": { "city": "Leith", "postcode": "EH6" },
        });
        self.send("POST", "/orders", order)
    }

    fn orders(&self) -> Collection<Document> {
        self.db.collection("orders")
    }

    async fn document(&self, reference: &str) -> Document {
        self.orders().find_one(doc! { "referenceId": reference }).await.unwrap().unwrap()
    }

    /// Checks that no document has a public id, and that no response or log had a hidden key.
    async fn finish(self) {
        let mut documents = self.orders().find(doc! {}).await.unwrap();
        let sent = self.transcript + &self.service.stop();
        assert!(!sent.contains(r#""shopId":1"#) && !sent.contains("shopId: 1"), "{sent}");
        let mut count = 0;
        while documents.advance().await.unwrap() {
            let document = documents.deserialize_current().unwrap();
            let stored = document.to_string();
            for public in ["ord_", OPAQUE, &id::<Shop>(1).to_string()] {
                assert!(!stored.contains(public), "{stored}");
            }
            assert!(!sent.contains(&document.get_object_id("_id").unwrap().to_hex()), "{sent}");
            count += 1;
        }
        assert!(count > 0);
    }
}

fn path(order: &Value) -> String {
    format!("/orders/{}", order["_id"].as_str().unwrap())
}

#[tokio::test]
#[ignore = "needs the server in ENCODED_ID_MONGODB"]
async fn either_spelling_stores_the_key_and_the_flag_picks_what_is_sent() {
    for (opaque_ids, written) in [("false", RAW), ("true", OPAQUE)] {
        let mut client = Client::new(opaque_ids).await;
        for spelling in [RAW, OPAQUE] {
            let (status, order) = client.order(&spelling[..3], spelling);
            assert_eq!((status, &order["items"][0]["product"]), (201, &json!({ "_id": written })));

            let document = client.document(&spelling[..3]).await;
            assert_eq!(
                document.get_array("items").unwrap(),
                &[doc! { "product": RAW, "quantity": 2 }.into()]
            );
            assert_eq!(document.get_i32("shopId").unwrap(), 1);

            let (_, looked_up) = client.send("GET", &path(&order), json!(null));
            let anchor = json!({ "_id": written, "title": "Anchor", "shopId": id::<Shop>(1) });
            assert_eq!(
                (&looked_up["_id"], &looked_up["items"][0]["product"]),
                (&order["_id"], &anchor)
            );
        }
        client.finish().await;
    }
}

#[tokio::test]
#[ignore = "needs the server in ENCODED_ID_MONGODB"]
async fn a_merge_patch_sets_only_what_changed() {
    let mut client = Client::new("true").await;
    let [(_, first), (_, second)] = ["1", "2"].map(|reference| client.order(reference, RAW));
    // Members that the struct lacks, as Reaction's Node services would write them.
    let foreign = doc! { "$set": { "workflow": "new", "address.phone": "1", "items.0.tax": 5 } };
    client.orders().update_many(doc! {}, foreign).await.unwrap();
    let mut expected = client.document("2").await;

    let patch =
        json!({ "_id": second["_id"], "replaces": first["_id"], "address": { "city": "Hull" } });
    let (status, patched) = client.send("PATCH", &path(&second), patch);
    assert_eq!((status, &patched["replaces"]), (200, &first["_id"]));
    expected.insert("replaces", client.document("1").await.get_object_id("_id").unwrap());
    expected.get_document_mut("address").unwrap().insert("city", "Hull");
    assert_eq!(client.document("2").await, expected);

    // A client sends back all that it got, with the products expanded.
    let (_, whole) = client.send("GET", &path(&second), json!(null));
    assert_eq!(client.send("PATCH", &path(&second), whole).0, 200);
    assert_eq!(client.document("2").await, expected);

    let items = json!({ "items": [{ "product": OPAQUE, "quantity": 1 }, { "product": ROPE, "quantity": 3 }] });
    assert_eq!(client.send("PATCH", &path(&second), items).0, 200);
    expected.insert(
        "items",
        [doc! { "product": RAW, "quantity": 1 }, doc! { "product": ROPE, "quantity": 3 }],
    );
    assert_eq!(client.document("2").await, expected);
    client.finish().await;
}

#[tokio::test]
#[ignore = "needs the server in ENCODED_ID_MONGODB"]
async fn a_refusal_changes_nothing_and_holds_no_key() {
    let mut client = Client::new("false").await;
    let (_, order) = client.order("1", RAW);
    let before = client.document("1").await;
    let hex = before.get_object_id("_id").unwrap().to_hex();

    assert_eq!(client.order("1", RAW).0, 409);
    assert_eq!(client.order("2", "NoSuchProduct1234").0, 409);
    assert_eq!(client.send("GET", &format!("/orders/{hex}"), json!(null)).0, 400);
    assert_eq!(client.send("GET", "/orders/ord_6NDeF7jruUtUH7khKfiiwq", json!(null)).0, 404);
    for patch in [
        json!({ "replaces": hex }),
        json!({ "replaces": { "$oid": hex } }),
        json!({ "address": { "city": "Hull" }, "referenceId": "9" }),
        json!({ "items": [{ "product": "NoSuchProduct1234", "quantity": 1 }] }),
    ] {
        let (status, body) = client.send("PATCH", &path(&order), patch);
        assert!((400..500).contains(&status), "{body}");
    }
    assert_eq!(client.document("1").await, before);
    assert_eq!(client.orders().count_documents(doc! {}).await.unwrap(), 1);
    client.finish().await;
}

#[tokio::test]
#[ignore = "needs the server in ENCODED_ID_MONGODB"]
async fn a_sealed_cursor_gives_each_order_once() {
    let mut client = Client::new("false").await;
    for reference in ["1", "2", "3", "4", "5"] {
        client.order(reference, RAW);
    }
    // A page will end among orders of the same millisecond.
    let ties = doc! { "referenceId": { "$lte": "4" } };
    client.orders().update_many(ties, doc! { "$set": { "createdAt": 7_i64 } }).await.unwrap();

    let (mut seen, mut query) = (Vec::new(), String::new());
    loop {
        let (_, page) = client.send("GET", &format!("/orders?first=2{query}"), json!(null));
        seen.extend(
            page["orders"].as_array().unwrap().iter().map(|order| order["referenceId"].clone()),
        );
        let Some(next) = page["next"].as_str() else { break };
        query = format!("&after={next}");
    }
    assert_eq!(seen, ["5", "4", "3", "2", "1"]);

    let forged = query.to_lowercase();
    assert_eq!(client.send("GET", &format!("/orders?first=2{forged}"), json!(null)).0, 400);
    client.finish().await;
}
