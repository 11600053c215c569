use std::process::Command;

use encoded_id_tests::service::Service;
use encoded_id_tests::{entity, id};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

entity!(Scheme: i32, name = "Scheme");
entity!(Address: i32, name = "Address");
entity!(Company: i32, name = "Company");
entity!(OldUser: i64, name = "User");
entity!(Firm: i32, name = "Firm");

struct Client {
    service: Service,
    /// Every response, headers and all.
    transcript: String,
}

struct Reply {
    status: u16,
    location: Option<String>,
    body: Value,
}

impl Client {
    fn new() -> Self {
        Self {
            service: Service::start(env!("CARGO_BIN_EXE_rest-service"), &[]),
            transcript: String::new(),
        }
    }

    fn send(&mut self, method: &str, path: &str, body: Value) -> Reply {
        let config =
            ureq::Agent::config_builder().http_status_as_error(false).max_redirects(0).proxy(None);
        let content_type = match method {
            "PATCH" if body.is_array() => "application/json-patch+json",
            "PATCH" => "application/merge-patch+json",
            _ => "application/json",
        };
        let request = ureq::http::Request::builder()
            .method(method)
            .uri(format!("{}{path}", self.service.url));
        let request = request.header("content-type", content_type).body(if body.is_null() {
            String::new()
        } else {
            body.to_string()
        });
        let mut response = config.build().new_agent().run(request.unwrap()).unwrap();
        let text = response.body_mut().read_to_string().unwrap();
        self.transcript += &format!("{:?}\n{text}\n", response.headers());

        let header =
            |name| response.headers().get(name).map(|value| value.to_str().unwrap().to_owned());
        let status = response.status().as_u16();
        if status >= 400 {
            assert_eq!(
                header("content-type").as_deref(),
                Some("application/problem+json"),
                "{path}: {text}"
            );
        }
        Reply { status, location: header("location"), body: text.parse().unwrap_or_default() }
    }

    fn get(&mut self, path: &str) -> Reply {
        self.send("GET", path, Value::Null)
    }

    fn filter(&mut self, collection: &str, filter: &str) -> Reply {
        self.get(&format!(
            "/{collection}?$filter={}",
            utf8_percent_encode(filter, NON_ALPHANUMERIC)
        ))
    }
}

impl Reply {
    fn column(&self, member: &str) -> Vec<&str> {
        self.body["value"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| row[member].as_str().unwrap())
            .collect()
    }
}

fn replace(path: &str, value: impl serde::Serialize) -> Value {
    json!([{ "op": "replace", "path": "/Units", "value": 1 }, { "op": "replace", "path": path, "value": value }])
}

#[test]
fn sorts_by_anything_but_an_id() {
    let mut client = Client::new();
    let sorted = client.get("/Schemes?$orderby=SchemeName%20desc&$top=2");
    assert_eq!(sorted.column("SchemeName"), ["The Paddock", "Old Mill"]);
    assert_eq!(client.get("/Schemes?$orderby=Address/Id").status, 400);
}

#[test]
fn merges_a_row_that_is_sent_back() {
    let mut client = Client::new();
    let mut scheme = client.get("/Schemes/h1am9g").body;
    (scheme["Units"], scheme["Address"]) = (7.into(), Value::Null);
    assert_eq!(client.send("PATCH", "/Schemes/h1am9g", scheme.clone()).body, scheme);
    let moved = json!({ "Id": id::<Scheme>(1), "Units": 8 });
    assert_eq!(client.send("PATCH", "/Schemes/h1am9g", moved).status, 400);
    assert_eq!(client.get("/Schemes/h1am9g").body, scheme);
}

#[test]
fn reads() {
    let mut client = Client::new();
    let developer = json!({ "Id": id::<Company>(1) });
    let scheme = json!({ "Id": "h1am9g", "SchemeName": "Dock Yard", "Units": 120, "Address": { "Id": "II_vVw" }, "Developer": developer });
    for path in [
        "/Schemes/h1am9g",
        "/Schemes('h1am9g')",
        "/Schemes(Id=%27h1am9g%27)",
        "/Schemes/h1am9g%3D%3D",
    ] {
        assert_eq!(client.get(path).body, scheme, "{path}");
    }
    let expanded = client.get("/Schemes/h1am9g?$expand=Address,Developer").body;
    assert_eq!(expanded["Address"], json!({ "Id": "II_vVw", "AddressLine": "1 Quay Street" }));
    assert_eq!(expanded["Developer"]["CompanyName"], "Harbour Homes");

    assert_eq!(
        client.get("/Schemes?$top=1&$skip=1&$expand=Address").column("SchemeName"),
        ["The Paddock"]
    );
    let all = client.get("/Schemes?$expand=Developer,Address").body["value"].take();
    let targets = [0, 1, 2].map(|row| {
        json!([all[row]["Developer"]["CompanyName"], all[row]["Address"]["AddressLine"]])
    });
    assert_eq!(
        json!(targets),
        json!([
            ["Harbour Homes", "1 Quay Street"],
            ["Harbour Homes", null],
            ["Millers", "9 Mill Lane"]
        ])
    );
    assert_eq!(
        client.filter("Schemes", "Address/Id ne 'II_vVw' and Units lt 100").column("SchemeName"),
        ["The Paddock", "Old Mill"]
    );

    for path in [
        "/Schemes/h1am9",
        "/Schemes/42",
        "/Schemes/II_vVw",
        "/Schemes?$top=-1",
        "/Schemes?$orderby=Id",
        "/Addresses?$expand=x",
    ] {
        assert_eq!(client.get(path).status, 400, "{path}");
    }
    assert_eq!(
        [client.get("/Schemes/h1am3Q").status, client.get("/Schemesh1am9g").status],
        [404, 404]
    );
}

#[test]
fn writes() {
    let mut client = Client::new();
    let address = client.send("POST", "/Addresses", json!({ "AddressLine": "2 New Road" }));
    let new = json!({ "SchemeName": "New", "Units": 3, "Address": address.body, "Developer": id::<Company>(1) });
    let created = client.send("POST", "/Schemes", new);
    let url = created.location.unwrap();
    assert_eq!((created.status, client.get(&url).body), (201, created.body.clone()));

    assert_eq!(client.send("PATCH", &url, replace("/Address/Id", id::<Address>(999))).status, 409);
    assert_eq!(client.send("PATCH", &url, replace("/Developer", ())).status, 400);
    assert_eq!(client.send("DELETE", &address.location.unwrap(), Value::Null).status, 409);
    assert_eq!(client.get(&url).body, created.body);

    client.send("PATCH", &url, replace("/Address/Id", "II_vVw"));
    let patched = client.get(&url).body;
    assert_eq!((&patched["Units"], &patched["Address"]), (&json!(1), &json!({ "Id": "II_vVw" })));
    assert_eq!([(); 2].map(|()| client.send("DELETE", &url, Value::Null).status), [204, 404]);
}

#[test]
fn old_urls_redirect() {
    let mut client = Client::new();
    let (old, new) = (id::<Firm>(1), id::<Company>(1));
    for (from, to) in [
        (format!("/Companies/{old}?$top=1"), format!("./{new}?$top=1")),
        (format!("/Companies('{old}')"), format!("./Companies('{new}')")),
        (format!("/Firms/{old}"), format!("/Companies/{new}")),
        (format!("/Firms('{old}')"), format!("/Companies/{new}")),
    ] {
        let reply = client.get(&from);
        assert_eq!((reply.status, reply.location.as_ref()), (308, Some(&to)));
        let folder = &from[..from.rfind('/').unwrap()];
        let to = to.strip_prefix('.').map_or(to.clone(), |rest| format!("{folder}{rest}"));
        assert_eq!(client.get(&to).body["CompanyName"], "Harbour Homes");
    }
}

#[test]
fn sealed_users() {
    let mut client = Client::new();
    let created = client.send("POST", "/users", json!({ "name": "fourth", "email": "" }));
    let url = created.location.unwrap();
    assert_eq!((created.status, client.get(&url).body), (201, created.body.clone()));

    let first = client.get("/users?after=").body;
    let second = client.get(&format!("/users?after={}", first["next"].as_str().unwrap())).body;
    assert_eq!([&first["users"][1]["name"], &second["users"][0]["name"]], ["second", "third"]);
    assert_eq!((&second["users"][1], &second["next"]), (&created.body, &Value::Null));

    // An old id is served and not redirected, and reaches no row made since the move.
    let old = |key| format!("/users/{}", id::<OldUser>(key));
    assert_eq!(client.get(&old(1)).body, first["users"][0]);
    assert_eq!(client.get(&old(7_654_351)).status, 400);

    let team = client.get(&format!("{}/teams", old(1))).body[0]["team_id"].take();
    let (team, user) = (team.as_str().unwrap(), created.body["id"].as_str().unwrap());
    assert_eq!(
        client.send("PUT", &format!("/teams/{team}/members/{user}"), Value::Null).status,
        204
    );
    assert_eq!(
        client.get(&format!("{url}/teams")).body,
        json!([{ "team_id": team, "user_id": user }])
    );
    let swapped = client.send("PUT", &format!("/teams/{team}/members/{team}"), Value::Null).body;
    assert!(swapped["detail"].as_str().unwrap().starts_with("the parameter `user`"), "{swapped}");
    assert!(!client.transcript.contains("76543") && !client.transcript.contains('@'));
}

#[test]
fn a_cursor_gives_each_row_once_while_rows_are_added() {
    let mut client = Client::new();
    let cities = [json!("York"), json!(null), json!(""), json!("Århus"), json!("Bath")];
    let mut cities = cities.iter().cycle();
    let mut add = |client: &mut Client| {
        let user = json!({ "name": "", "email": "", "city": cities.next() });
        client.send("POST", "/users", user).body
    };
    let mut expected: Vec<_> = (0..15).map(|_| add(&mut client)).collect();
    expected.extend(client.get("/users").body["users"].as_array().unwrap().clone());

    let city = |user: &Value| (user["city"].is_null(), user["city"].as_str().map(String::from));
    let (mut seen, mut behind, mut after) = (Vec::new(), Vec::new(), json!(""));
    while let Some(cursor) = after.as_str() {
        let mut page = client.get(&format!("/users?sort=city&after={cursor}")).body;
        seen.extend(page["users"].as_array().unwrap().clone());
        after = page["next"].take();
        let added = add(&mut client);
        let is_ahead = after.is_string() && city(&added) >= city(seen.last().unwrap());
        if is_ahead { expected.push(added) } else { behind.push(added) }
    }

    let times = |user| seen.iter().filter(|other| *other == user).count();
    assert!(expected.len() > 17 && expected.iter().all(|user| times(user) == 1));
    assert!(behind.len() > 1 && behind.iter().all(|user| times(user) == 0));
    assert!(seen.is_sorted_by_key(city) && !client.transcript.contains("76543"));
}

#[test]
fn a_cursor_of_another_order_is_refused() {
    let mut client = Client::new();
    for (made_for, used_for) in [("id", "city"), ("city", "id")] {
        let next = client.get(&format!("/users?sort={made_for}")).body["next"].take();
        let url = format!("/users?sort={used_for}&after={}", next.as_str().unwrap());
        assert_eq!(client.get(&url).status, 400);
    }
    let too_long = json!({ "name": "", "email": "", "city": "x".repeat(2_000) });
    assert_eq!(client.send("POST", "/users", too_long).status, 422);
}

#[test]
fn string_keys() {
    let mut client = Client::new();
    let row = json!({ "id": "L0FCQy9URVNU", "idPlaintext": "/ABC/TEST", "label": "second" });
    assert_eq!(client.get("/foos/L0FCQy9URVNU").body, row);
    assert_eq!(client.get("/foos('L0FCQy9URVNU')").body, row);
    assert_eq!(
        client.filter("foos", "idPlaintext eq 'this is an id with /'").column("id"),
        ["dGhpcyBpcyBhbiBpZCB3aXRoIC8"]
    );
    assert_eq!(
        [(); 2].map(|()| client.send("POST", "/foos", json!({ "id": "ZA", "label": "x" })).status),
        [201, 409]
    );
}

#[test]
fn the_openapi_document_has_string_ids_and_no_dangling_reference() {
    let api = Client::new().get("/openapi.json").body;
    let text = api.to_string();
    let references: Vec<_> =
        text.split("\"#").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(
        !references.is_empty() && references.iter().all(|pointer| api.pointer(pointer).is_some()),
        "{references:?}"
    );

    let id =
        &api["components"]["schemas"]["Scheme"]["properties"]["Id"]["$ref"].as_str().unwrap()[1..];
    assert_eq!(api.pointer(id).unwrap()["type"], "string");
    assert_eq!(
        api["paths"]["/Schemes/{id}"]["get"]["parameters"][0]["schema"],
        *api.pointer(id).unwrap()
    );
}

#[test]
fn no_key_gets_out() {
    let mut client = Client::new();
    let (scheme, address) = (id::<Scheme>(7_654_321), id::<Address>(7_654_331));
    let url = format!("/Schemes/{scheme}");
    for path in [
        "/Schemes?$expand=Address,Developer",
        "/Addresses",
        "/Companies",
        "/openapi.json",
        &url,
        &format!("/Firms/{}", id::<Firm>(7_654_341)),
        &format!("/Schemes/{}", id::<Scheme>(7_654_399)),
        "/Schemes/7654321",
        "/Schemes(7654321)",
        "/Schemes(SchemeId=7654321)",
    ] {
        client.get(path);
    }
    for probe in [
        "SchemeId eq 7654321",
        "Id eq 7654321",
        "AddressId gt 7654320",
        "Id eq '7654321'",
        "Id ge 'h1am9g'",
    ] {
        assert_eq!(client.filter("Schemes", probe).status, 400, "{probe}");
    }
    for probe in [
        replace("/Address/Id", 7_654_331),
        replace("/AddressId", 7_654_331),
        json!([{ "op": "copy", "from": "/Address/Id", "path": "/Units" }]),
        json!([{ "op": "test", "path": "/SchemeId", "value": 7_654_321 }]),
    ] {
        assert_eq!(client.send("PATCH", &url, probe).status, 400);
    }
    let new = |developer: Value| json!({ "SchemeName": "New", "Units": 3, "Developer": developer });
    assert_eq!(client.send("POST", "/Schemes", new(json!(7_654_341))).status, 400);
    assert_eq!(client.send("POST", "/Schemes", new(json!(id::<Company>(7_654_341)))).status, 201);
    assert_eq!(client.send("DELETE", &format!("/Addresses/{address}"), Value::Null).status, 409);
    assert_eq!(client.send("PATCH", &url, replace("/Address", ())).status, 200);
    assert_eq!(client.send("DELETE", &url, Value::Null).status, 204);

    let log = client.service.stop();
    assert!(
        log.contains(&format!("deleted Scheme({scheme})"))
            && client.transcript.contains("9 Mill Lane")
    );
    for line in log.lines().chain(client.transcript.lines()) {
        assert!(!line.contains("76543"), "{line}");
    }
}

fn passes(script: &str) -> bool {
    let script = format!("{}/../../tests/npm-checks/{script}", env!("CARGO_MANIFEST_DIR"));
    let client = Client::new();
    Command::new("node").args([&script, &client.service.url]).status().unwrap().success()
}

#[test]
#[ignore = "needs node, and `npm install` in tests/npm-checks"]
fn a_frontend_can_drive_it() {
    assert!(passes("client.cjs"));
}

#[test]
#[ignore = "needs node, and `npm install` in tests/npm-checks"]
fn the_openapi_document_is_valid_and_true() {
    assert!(passes("openapi.mjs"));
}
