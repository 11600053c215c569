use encoded_id_tests::service::Service;
use serde_json::{Value, json};

const RAW: &str = "S44MizvckTaCQa4GR";
const OPAQUE: &str = "cmVhY3Rpb24vY2F0YWxvZ1Byb2R1Y3Q6UzQ0TWl6dmNrVGFDUWE0R1I=";

const PRODUCT: &str = "query($id: ID!) { product(id: $id) { _id _gqlNodeId title } }";
const NODE: &str =
    "query($id: ID!) { node(id: $id) { id ... on Product { title } ... on Shop { name } } }";

fn start(opaque_ids: &str) -> Service {
    Service::start(env!("CARGO_BIN_EXE_graphql-service"), &[("OPAQUE_IDS", opaque_ids)])
}

fn ask(service: &Service, query: &str, id: impl Into<Value>) -> Value {
    let body = json!({ "query": query, "variables": { "id": id.into() } }).to_string();
    let agent = ureq::Agent::config_builder().proxy(None).build().new_agent();
    let mut response =
        agent.post(&service.url).content_type("application/json").send(body).unwrap();
    response.body_mut().read_to_string().unwrap().parse().unwrap()
}

#[test]
fn both_spellings_are_read_and_opaque_ones_counted() {
    let service = start("false");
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

#[test]
fn node_finds_each_type_and_is_null_for_the_rest() {
    let service = start("false");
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

#[test]
fn rolled_back_it_emits_opaque_ids_and_still_reads_raw_ones() {
    assert_eq!(ask(&start("true"), PRODUCT, RAW)["data"]["product"]["_id"], OPAQUE);
}
