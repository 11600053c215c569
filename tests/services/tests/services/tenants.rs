//! Two tenants whose requests take turns on actix's one thread.

use actix_web::body::MessageBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::middleware::{Next, from_fn};
use actix_web::{App, Error, test, web};
use encoded_id::{Entity, Keyring};

const SECRETS: [&str; 2] = ["000102030405060708090a0b0c0d0e0f", "f0e1d2c3b4a5968778695a4b3c2d1e0f"];

#[derive(Entity)]
#[entity(name = "Post", format = "sealed", prefix = "post")]
struct PostId(i32);

fn ring(tenant: usize) -> Keyring {
    SECRETS[tenant].parse().unwrap()
}

async fn as_tenant(
    request: ServiceRequest,
    next: Next<impl MessageBody>,
) -> Result<ServiceResponse<impl MessageBody>, Error> {
    let ring = ring(request.query_string().parse().unwrap());
    ring.scope(async { next.call(request).await }).await
}

async fn following(id: web::Path<PostId>) -> web::Json<PostId> {
    tokio::task::yield_now().await;
    web::Json(PostId(id.0 + 1))
}

#[actix_web::test]
async fn each_reads_and_gets_only_its_own_ids() {
    let app = App::new().wrap(from_fn(as_tenant)).route("/{id}", web::get().to(following));
    let app = test::init_service(app).await;
    let id = |tenant, key| ring(tenant).encode(&PostId(key).id()).unwrap().to_string();
    let get =
        |id, tenant: usize| test::TestRequest::get().uri(&format!("/{id}?{tenant}")).to_request();
    let ask =
        |tenant| test::call_and_read_body_json::<_, _, String>(&app, get(id(tenant, 1), tenant));

    assert_eq!(tokio::join!(ask(0), ask(1)), (id(0, 2), id(1, 2)));
    assert_eq!(test::call_service(&app, get(id(0, 1), 1)).await.status(), 404);
}
