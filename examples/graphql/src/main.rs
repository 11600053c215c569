//! A Reaction Commerce service halfway from opaque ids to raw ones: `cargo run -p graphql-service`.
//!
//! With `OPAQUE_IDS=true`, a product's `_id` is opaque again. With `--features mongodb` and
//! `MONGODB_URI`, the rows are in MongoDB, and the service takes orders too.

mod catalog;
mod model;
#[cfg(feature = "mongodb")]
mod mongo;
#[cfg(feature = "mongodb")]
mod orders;
mod store;

use std::env;
use std::error::Error;
use std::net::Ipv4Addr;
use std::sync::atomic::Ordering;

use async_graphql::{EmptyMutation, EmptySubscription, Request, Schema};
use axum::routing::post;
use axum::{Json, Router};
use encoded_id::migration;
use tokio::net::TcpListener;

use crate::store::Store;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    migration::set_rollback(
        env::var("OPAQUE_IDS")
            .map_or(Ok(false), |value| value.parse())
            .map_err(|_| "OPAQUE_IDS is `true` or `false`")?,
    );
    migration::on_legacy(|legacy| {
        catalog::LEGACY_USES.fetch_add(1, Ordering::Relaxed);
        println!("read a {legacy}");
    });

    let app = match env::var("MONGODB_URI").ok().filter(|uri| !uri.is_empty()) {
        None => graphql(Store::in_memory().await?),
        #[cfg(feature = "mongodb")]
        Some(uri) => {
            encoded_id::Keyring::from_env()?.install()?;
            let db = mongo::connect(&uri).await?;
            graphql(Store::MongoDb(db.clone())).merge(orders::router().with_state(db))
        }
        #[cfg(not(feature = "mongodb"))]
        Some(_) => return Err("MONGODB_URI is set, so run with `--features mongodb`".into()),
    };

    let port = env::var("PORT").map_or(Ok(3001), |port| port.parse())?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
    println!("listening on http://{}/graphql", listener.local_addr()?);
    Ok(axum::serve(listener, app).await?)
}

fn graphql(store: Store) -> Router {
    let schema = Schema::new(catalog::Query(store), EmptyMutation, EmptySubscription);
    let execute =
        move |Json(request): Json<Request>| async move { Json(schema.execute(request).await) };
    Router::new().route("/graphql", post(execute))
}
