//! The GraphQL catalog, on each database.

use encoded_id_tests::service::Service;
use serde_json::{Value, json};

use crate::{OPAQUE, RAW, send, start};

const PRODUCT: &str = "query($id: ID!) { product(id: $id) { _id _gqlNodeId title } }";
const NODE: &str =
    "query($id: ID!) { node(id: $id) { id ... on Product { title } ... on Shop { name } } }";

fn ask(service: &Service, query: &str, id: impl Into<Value>) -> Value {
    send(service, "POST", "/graphql", &json!({ "query": query, "variables": { "id": id.into() } }))
        .1
}

macro_rules! on_each_database {
    ($($test:ident),*) => {
        mod sqlite {$(
            #[test]
            fn $test() {
                super::$test("");
            }
        )*}

        #[cfg(feature = "mongodb")]
        mod mongodb {$(
            #[test]
            #[ignore = "needs the server in ENCODED_ID_MONGODB"]
            fn $test() {
                super::$test(&crate::database::new_uri());
            }
        )*}
    };
}

on_each_database!(
    both_spellings_are_read_and_opaque_ones_counted,
    node_finds_each_type_and_is_null_for_the_rest,
    rolled_back_it_emits_opaque_ids_and_still_reads_raw_ones
);

fn both_spellings_are_read_and_opaque_ones_counted(uri: &str) {
    let service = start(uri, "false");
    for (id, uses) in [(RAW, 0), (OPAQUE, 1)] {
        assert_eq!(
            ask(&service, PRODUCT, id)["data"]["product"],
            json!({ "_id": RAW, "_gqlNodeId": OPAQUE, "title": "Anchor" })
        );
        assert_eq!(ask(&service, "{ legacyUses }", ())["data"]["legacyUses"], uses);
    }
    // "reaction/cart:abc"
    let error = &ask(&service, PRODUCT, "cmVhY3Rpb24vY2FydDphYmM=")["errors"][0]["message"];
    assert!(error.as_str().unwrap().contains("namespace is that of another type"), "{error}");
}

fn node_finds_each_type_and_is_null_for_the_rest(uri: &str) {
    let service = start(uri, "false");
    assert_eq!(
        ask(&service, NODE, OPAQUE),
        json!({ "data": { "node": { "id": OPAQUE, "title": "Anchor" } } })
    );

    let shop_id =
        ask(&service, "{ products { shopId } }", ())["data"]["products"][0]["shopId"].take();
    let node_id =
        ask(&service, "query($id: ID!) { shop(id: $id) { id } }", shop_id)["data"]["shop"]["id"]
            .take();
    assert_eq!(ask(&service, NODE, node_id)["data"]["node"]["name"], "Chandlery");

    // A product that does not exist, "reaction/shop:1" with its bare key, "Nope:1", and no id at all.
    for id in ["cmVhY3Rpb24vY2F0YWxvZ1Byb2R1Y3Q6eA==", "cmVhY3Rpb24vc2hvcDox", "Tm9wZTox", "?"] {
        assert_eq!(ask(&service, NODE, id), json!({ "data": { "node": null } }));
    }
    assert_eq!(ask(&service, "{ legacyUses }", ())["data"]["legacyUses"], 0);
}

fn rolled_back_it_emits_opaque_ids_and_still_reads_raw_ones(uri: &str) {
    assert_eq!(ask(&start(uri, "true"), PRODUCT, RAW)["data"]["product"]["_id"], OPAQUE);
}
