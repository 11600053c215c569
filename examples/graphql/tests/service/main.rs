mod catalog;
#[cfg(feature = "mongodb")]
mod database;
#[cfg(feature = "mongodb")]
mod driver;
#[cfg(feature = "mongodb")]
mod orders;

use encoded_id_tests::SECRET;
use encoded_id_tests::service::Service;
use serde_json::Value;

const RAW: &str = "S44MizvckTaCQa4GR";
const OPAQUE: &str = "cmVhY3Rpb24vY2F0YWxvZ1Byb2R1Y3Q6UzQ0TWl6dmNrVGFDUWE0R1I=";

/// With an empty `mongodb_uri`, the rows are in SQLite.
fn start(mongodb_uri: &str, opaque_ids: &str) -> Service {
    let env =
        [("MONGODB_URI", mongodb_uri), ("OPAQUE_IDS", opaque_ids), ("ENCODED_ID_KEYS", SECRET)];
    Service::start(env!("CARGO_BIN_EXE_graphql-service"), &env)
}

/// The status and the JSON of the response.
fn send(service: &Service, method: &str, path: &str, body: &Value) -> (u16, Value) {
    let url = format!("{}{path}", service.url.trim_end_matches("/graphql"));
    let request = ureq::http::Request::builder().method(method).uri(url);
    let request = request.header("content-type", "application/json").body(body.to_string());
    let config = ureq::Agent::config_builder().http_status_as_error(false).proxy(None);
    let mut response = config.build().new_agent().run(request.unwrap()).unwrap();
    (response.status().as_u16(), response.body_mut().read_to_string().unwrap().parse().unwrap())
}
