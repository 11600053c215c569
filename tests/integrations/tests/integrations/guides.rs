//! The programs of the guides in docs/, with their tests. `build.rs` joins the parts of each.

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::{Request, StatusCode};
use encoded_id_tests::{SECRET, ring};
use tower::ServiceExt;

async fn fetch(app: &Router, path: &str) -> (StatusCode, String) {
    let request = Request::get(path).body(Body::empty()).unwrap();
    let response = app.clone().oneshot(request).await.unwrap();
    let status = response.status();
    let body = to_bytes(response.into_body(), usize::MAX).await.unwrap();
    (status, String::from_utf8(body.into()).unwrap())
}

async fn answers_as_the_page_shows(app: &Router, page: &str) {
    let requests: Vec<_> = page.split("$ curl localhost:3000").skip(1).collect();
    assert_eq!(requests.len(), 2);
    for mut lines in requests.into_iter().map(str::lines) {
        let (path, body) = (lines.next().unwrap(), lines.next().unwrap());
        assert_eq!(fetch(app, path).await, (StatusCode::OK, body.to_owned()));
    }
}

#[expect(dead_code, reason = "only here is its `main` not the crate's")]
mod new_service {
    use super::{SECRET, answers_as_the_page_shows, fetch, ring};

    include!(concat!(env!("OUT_DIR"), "/new_service.rs"));

    #[tokio::test]
    async fn only_a_posts_own_id_reaches_it() {
        let (_guard, app) = (ring(SECRET).enter(), app().await.unwrap());
        answers_as_the_page_shows(&app, include_str!("../../../../docs/new_service.md")).await;
        for path in ["/posts/42", "/posts/post_1S05Er4XlBb", "/posts/user_FHjJSUCzR3q"] {
            assert_eq!(fetch(&app, path).await.0, StatusCode::BAD_REQUEST);
        }
    }
}

#[expect(dead_code, reason = "only here is its `main` not the crate's")]
mod existing_service {
    use super::{SECRET, answers_as_the_page_shows, fetch, ring};

    include!(concat!(env!("OUT_DIR"), "/existing_service.rs"));

    #[tokio::test]
    async fn old_and_new_urls_reach_the_same_post() {
        let (_guard, app) = (ring(SECRET).enter(), app().await.unwrap());
        answers_as_the_page_shows(&app, include_str!("../../../../docs/existing_service.md")).await;
    }

    #[tokio::test]
    async fn a_newer_post_needs_its_own_sealed_id() {
        let (_guard, app) = (ring(SECRET).enter(), app().await.unwrap());
        let status = async |id: String| fetch(&app, &format!("/posts/{id}")).await.0;
        assert_eq!(status(PostId(60_001).to_string()).await, StatusCode::NOT_FOUND);
        assert_eq!(status("60001".into()).await, StatusCode::BAD_REQUEST);
        assert_eq!(status(UserId(42).to_string()).await, StatusCode::BAD_REQUEST);
    }

    #[test]
    fn an_old_client_can_still_send_a_number() {
        let _guard = ring(SECRET).enter();
        assert_eq!(serde_json::from_str::<UserId>("7").unwrap().to_string(), "user_FHjJSUCzR3q");
    }
}

mod patches {
    include!(concat!(env!("OUT_DIR"), "/patches.rs"));
}
