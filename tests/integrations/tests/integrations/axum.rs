//! No test in this process installs a keyring.

use std::collections::HashMap;

use axum::body::{Body, to_bytes};
use axum::extract::rejection::{JsonRejection, PathRejection, QueryRejection};
use axum::extract::{Path, Query};
use axum::http::Request;
use axum::routing::any;
use axum::{Json, Router};
use encoded_id::{Entity, Id, IdPath, Problem};
use encoded_id_tests::{OTHER_SECRET, SECRET, entity, id, marker, ring};
use serde_json::Value;
use tower::ServiceExt;

entity!(Scheme: i32, name = "Scheme");
entity!(Migrating: i32, name = "Scheme", accept(format = "raw"));
entity!(Sealed: i32, name = "Scheme", format = "sealed", prefix = "sch");
marker!(Line: "(i32, i16)", name = "Line", format = "raw");
entity!(Code: String, name = "Code", format = "raw", accept(format = "global", namespace = "User"));

fn routes<E: Entity + 'static>() -> Router {
    let key = |id: Id<E>| format!("{:?}", id.db_id());
    let inner = Router::new()
        .route("/rows/{id}/name", any(async move |id: Id<E>| key(id)))
        .route("/rows{id}", any(async move |id: Id<E>| key(id)))
        .route("/two/{a}/{b}", any(async move |id: Id<E>| key(id)))
        .route("/pair/{a}/{b}", any(async move |Path((_, id)): Path<(u8, Id<E>)>| key(id)))
        .route(
            "/path/{id}",
            any(async move |id: Result<Path<Id<E>>, PathRejection>| Ok::<_, Problem>(key(id?.0))),
        )
        .route(
            "/json",
            any(async move |id: Result<Json<Id<E>>, JsonRejection>| Ok::<_, Problem>(key(id?.0))),
        )
        .route(
            "/query",
            any(async move |ids: Result<Query<HashMap<String, Id<E>>>, QueryRejection>| {
                Ok::<_, Problem>(key(ids?["id"].clone()))
            }),
        );
    Router::new().nest("/v1", inner)
}

async fn call<E: Entity + 'static>(path: &str, json: &str) -> (u16, String) {
    send(routes::<E>(), &format!("/v1{path}"), json).await
}

/// The status, and where it redirects to, the problem's detail or else the body.
async fn send(router: Router, path: &str, json: &str) -> (u16, String) {
    let request = Request::post(path).header("content-type", "application/json");
    let response = router.oneshot(request.body(Body::from(json.to_owned())).unwrap()).await;
    let (parts, body) = response.unwrap().into_parts();
    let (status, body) = (parts.status.as_u16(), to_bytes(body, usize::MAX).await.unwrap());
    let text = match status {
        200 => str::from_utf8(&body).unwrap().to_owned(),
        308 => {
            assert_eq!(parts.headers["cache-control"], "no-store");
            // The client is behind a proxy that strips a prefix.
            let sent = url::Url::parse(&format!("http://localhost/prefix{path}")).unwrap();
            let target = sent.join(parts.headers["location"].to_str().unwrap()).unwrap();
            target.as_str().strip_prefix("http://localhost/prefix").unwrap().to_owned()
        }
        _ => {
            assert_eq!(parts.headers["content-type"], "application/problem+json", "{path}");
            let problem: Value = serde_json::from_slice(&body).unwrap();
            assert_eq!(problem["status"], status);
            problem["detail"].as_str().unwrap().to_owned()
        }
    };
    (status, text)
}

async fn everywhere<E: Entity + 'static>(id: &str) -> Vec<(u16, String)> {
    let mut replies = Vec::new();
    for path in [
        format!("/rows/{id}/name"),
        format!("/rows('{id}')"),
        format!("/path/{id}"),
        format!("/query?id={id}"),
        "/json".into(),
    ] {
        replies.push(call::<E>(&path, &format!("\"{id}\"")).await);
    }
    replies
}

#[tokio::test]
async fn an_id_is_read_everywhere() {
    assert_eq!(everywhere::<Scheme>("h1am9g").await, vec![(200, "42".into()); 5]);
    assert_eq!(everywhere::<Migrating>("h1am9g").await, vec![(200, "42".into()); 5]);
    for path in ["/path/42", "/query?id=42", "/pair/1/42", "/json"] {
        assert_eq!(call::<Migrating>(path, "42").await, (200, "42".into()));
    }
    assert_eq!(everywhere::<Line>("3:17").await, vec![(200, "(3, 17)".into()); 5]);
    assert_eq!(call::<Code>("/rows/('a')/name", "").await, (200, r#""('a')""#.into()));
}

#[tokio::test]
async fn a_clients_fault_is_400_and_the_servers_500() {
    for (status, detail) in everywhere::<Scheme>("7654321").await {
        assert!(
            status == 400 && detail.contains("raw number") && !detail.contains("7654321"),
            "{status} {detail}"
        );
    }
    for (status, detail) in everywhere::<Sealed>("sch_HUe5s6mbIUF").await {
        assert!(status == 500 && detail.contains("no keyring"), "{status} {detail}");
    }
    assert_eq!(call::<Scheme>("/two/h1am9g/h1am3Q", "").await.0, 500);
}

#[tokio::test]
async fn a_legacy_id_redirects_to_the_current_one() {
    assert_eq!(
        call::<Migrating>("/rows/42/name?x=42", "").await,
        (308, "/v1/rows/h1am9g/name?x=42".into())
    );
    assert_eq!(call::<Migrating>("/rows(42)", "").await, (308, "/v1/rows('h1am9g')".into()));

    // "User:a/'?\r\n", whose key must stay text in a header.
    let (status, location) = call::<Code>("/rows('VXNlcjphLyc%2FDQo=')", "").await;
    assert_eq!((status, &*location), (308, "/v1/rows('a%2F%27%27%3F%0D%0A')"));
    assert_eq!(call::<Code>(&location["/v1".len()..], "").await, (200, r#""a/'?\r\n""#.into()));
}

#[tokio::test]
async fn no_redirect_gives_a_sealed_id_for_one_that_could_be_made_up() {
    entity!(Moved: i32, name = "Scheme", format = "sealed", prefix = "site", accept(format = "xor"), accept(prefix = "sch"));
    // This test's runtime has one thread, and no other task.
    let _guard = ring(&format!("{SECRET},{OTHER_SECRET}")).enter();
    let retired = ring(OTHER_SECRET).encode(&id::<Moved>(42)).unwrap();
    for text in ["h1am9g", &retired, &retired.replace("site", "sch")] {
        assert_eq!(call::<Moved>(&format!("/rows/{text}/name"), "").await, (200, "42".into()));
    }
    let moved = call::<Moved>("/rows/sch_HUe5s6mbIUF/name", "").await;
    assert_eq!(moved, (308, "/v1/rows/site_HUe5s6mbIUF/name".into()));
}

fn awkward<E: Entity + 'static>() -> Router {
    let key = async |id: Id<E>| format!("{:?}", id.db_id());
    let optional = any(async |id: Option<Id<E>>| format!("{:?}", id.map(|id| id.db_id())));
    let trim = |mut request: Request<Body>| {
        *request.uri_mut() = request.uri().path().trim_end_matches('/').parse().unwrap();
        request
    };
    Router::new()
        .nest_service("/ns/{id}", Router::new().route("/", any(key)).route("/7", any(key)))
        .nest_service("/trim", Router::new().route("/{id}", any(key)).map_request(trim))
        .nest("/fb/{id}", Router::new().fallback(key))
        .route("/t/team-{id}", any(key))
        .route("/7/{id}/7", any(key))
        .route("/wild/{*id}", any(key))
        .route("/maybe", optional.clone())
        .route("/maybe/{id}", optional)
}

#[tokio::test]
async fn only_the_segment_that_holds_the_id_is_replaced() {
    for route in [
        "/ns/ID",
        "/ns/ID/",
        "/ns/ID/7",
        "/trim/ID/",
        "/fb/ID/a/b",
        "/t/team-ID",
        "/7/ID/7",
        "/wild/ID",
    ] {
        let (old, new) =
            (route.replace("ID", "7"), route.replace("ID", &id::<Migrating>(7).encode()));
        assert_eq!(send(awkward::<Migrating>(), &old, "").await, (308, new.clone()), "{old}");
        assert_eq!(send(awkward::<Migrating>(), &new, "").await, (200, "7".into()), "{new}");
    }
    // With no route to go by, either segment could be the id.
    assert_eq!(send(awkward::<Migrating>(), "/fb/7/7", "").await, (200, "7".into()));
    // "User:???", and "User:..", which a client would resolve away.
    assert_eq!(
        send(awkward::<Code>(), "/wild/VXNlcjo/Pz8=", "").await,
        (308, "/wild/%3F%3F%3F".into())
    );
    assert_eq!(send(awkward::<Code>(), "/wild/VXNlcjouLg==", "").await, (200, r#""..""#.into()));
}

#[tokio::test]
async fn an_id_may_be_optional() {
    let get = async |path| send(awkward::<Scheme>(), path, "").await;
    assert_eq!([get("/maybe").await.1, get("/maybe/h1am9g").await.1], ["None", "Some(42)"]);
    assert_eq!(get("/maybe/x").await.0, 400);
}

#[tokio::test]
async fn id_path_names_the_parameter_and_redirects_all_at_once() {
    #[derive(serde::Deserialize)]
    struct Named {
        user: encoded_id::Ref<Migrating>,
        team: Id<Scheme>,
    }
    let tuple = async |IdPath((team, page, user)): IdPath<(Id<Migrating>, u8, Id<Migrating>)>| {
        format!("{} {page} {}", team.db_id(), user.db_id())
    };
    let named =
        async |path: IdPath<Named>| format!("{} {}", path.team.db_id(), path.user.id().db_id());
    let router = Router::new()
        .nest("/teams/{team}", Router::new().route("/{page}/members/{user}", any(tuple)))
        .route("/named/{team}/{user}", any(named))
        .route("/one/u{id}", any(async |id: IdPath<Id<Sealed>>| id.to_string()));

    for (path, status, start) in [
        ("/teams/h1am9g/1/members/h1am3Q", 200, "42 1 1"),
        ("/teams/1/1/members/1?x=1", 308, "/teams/h1am3Q/1/members/h1am3Q?x=1"),
        ("/teams/h1am9g/42/members/42", 308, "/teams/h1am9g/42/members/h1am9g"),
        ("/named/h1am9g/1", 308, "/named/h1am9g/h1am3Q"),
        ("/teams/1/1/members/x", 400, "the parameter `user`: invalid Scheme id"),
        ("/teams/1/7654321/members/1", 400, "the parameter `page`: expected a `u8`"),
        ("/named/7654321/7654321", 400, "the parameter `team`: invalid Scheme id: it is a raw"),
        ("/one/usch_HUe5s6mbIUF", 500, "the parameter `id`: no Scheme id: no keyring"),
    ] {
        let (found, text) = send(router.clone(), path, "").await;
        assert!(
            found == status && text.starts_with(start) && !text.contains("7654321"),
            "{path}: {found} {text}"
        );
    }
}

#[tokio::test]
async fn a_forms_rejection_is_a_problem_and_a_problem_has_a_schema() {
    use axum::extract::rejection::FormRejection;
    let form = async |form: Result<axum::Form<HashMap<String, Id<Scheme>>>, FormRejection>| {
        Ok::<_, Problem>(form?.0.len().to_string())
    };
    assert_eq!(send(Router::new().route("/", any(form)), "/", "{}").await.0, 415);

    let schemas = [
        serde_json::json!(<Problem as utoipa::PartialSchema>::schema()),
        schemars::schema_for!(Problem).into(),
    ];
    for member in ["properties", "required"] {
        assert!(schemas[0][member] == schemas[1][member] && !schemas[0][member].is_null());
    }
    let faults = [Id::<Sealed>::parse("sch_HUe5s6mbIUF"), Id::parse("x")]
        .map(|read| read.unwrap_err().is_server_fault());
    assert_eq!(faults, [true, false]);
}

#[tokio::test]
async fn another_librarys_id_is_served_and_a_missing_salt_is_the_servers_fault() {
    entity!(Moved: i32, name = "User", format = "sealed", prefix = "u", accept(format = "sqids"));
    entity!(Unsalted: i32, name = "User", format = "hashids", salt_env = "NO_SUCH_SALT");
    entity!(Typed: uuid::Uuid, name = "User", format = "typeid", accept(format = "raw"));
    assert!(everywhere::<Moved>("Jg").await.iter().all(|reply| *reply == (200, "42".into())));
    for (status, detail) in everywhere::<Unsalted>("jR").await {
        assert!(status == 500 && detail.contains("NO_SUCH_SALT"), "{status} {detail}");
    }
    let reply = call::<Typed>("/rows/01890a5d-ac96-774b-bcce-b302099a8057/name", "").await;
    assert_eq!(reply, (308, "/v1/rows/01h455vb4pex5vsknk084sn02q/name".into()));
}

#[tokio::test]
async fn a_lone_id_names_its_parameter() {
    for path in ["/rows/7654321/name", "/rows('7654321')", "/rows(h1am9g"] {
        let (status, detail) = call::<Scheme>(path, "").await;
        assert!(status == 400 && detail.starts_with("the parameter `id`: "), "{path}: {detail}");
    }
}

#[tokio::test]
async fn an_id_type_is_read_and_redirected_as_an_id_is() {
    #[derive(Entity)]
    #[entity(name = "Scheme", accept(format = "raw"))]
    struct PostId(i32);

    let router = Router::new()
        .route("/path/{post}", any(async |Path(id): Path<PostId>| id.0.to_string()))
        .route("/one/{post}", any(async |IdPath(id): IdPath<PostId>| id.0.to_string()))
        .route("/two/{post}/{page}", any(async |_: IdPath<(PostId, u8)>| "found"));
    for (path, status, text) in [
        ("/path/h1am9g", 200, "42"),
        ("/path/42", 200, "42"),
        ("/one/h1am9g", 200, "42"),
        ("/one/42", 308, "/one/h1am9g"),
        ("/two/42/7", 308, "/two/h1am9g/7"),
    ] {
        assert_eq!(send(router.clone(), path, "").await, (status, text.into()), "{path}");
    }
    let (status, detail) = send(router, "/two/x/7", "").await;
    assert!(status == 400 && detail.starts_with("the parameter `post`: invalid"), "{detail}");
}
