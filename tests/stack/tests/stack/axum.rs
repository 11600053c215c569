//! No test in this process installs a keyring.

use std::collections::HashMap;

use axum::body::{Body, to_bytes};
use axum::extract::rejection::{JsonRejection, PathRejection, QueryRejection};
use axum::extract::{Path, Query};
use axum::http::Request;
use axum::routing::any;
use axum::{Json, Router};
use encoded_id::{Entity, Id, Problem};
use encoded_id_tests::{OTHER_SECRET, SECRET, entity, id, ring};
use serde_json::Value;
use tower::ServiceExt;

entity!(Scheme: i32, name = "Scheme");
entity!(Migrating: i32, name = "Scheme", accept(format = "raw"));
entity!(Sealed: i32, name = "Scheme", format = "sealed", prefix = "sch");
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

/// The status, and the `Location`, the problem's detail or else the body.
async fn call<E: Entity + 'static>(path: &str, json: &str) -> (u16, String) {
    let request = Request::post(format!("/v1{path}")).header("content-type", "application/json");
    let (parts, body) = routes::<E>()
        .oneshot(request.body(Body::from(json.to_owned())).unwrap())
        .await
        .unwrap()
        .into_parts();
    let (status, body) = (parts.status.as_u16(), to_bytes(body, usize::MAX).await.unwrap());
    let text = match status {
        200 => str::from_utf8(&body).unwrap().to_owned(),
        308 => {
            assert_eq!(parts.headers["cache-control"], "no-store");
            parts.headers["location"].to_str().unwrap().to_owned()
        }
        _ => {
            assert_eq!(parts.headers["content-type"], "application/problem+json");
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
