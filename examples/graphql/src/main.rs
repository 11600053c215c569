//! A GraphQL catalog halfway from opaque ids to raw ones: `cargo run -p graphql-service`.
//!
//! With `OPAQUE_IDS=true`, a product's `_id` is opaque again.

mod catalog;

use std::env;
use std::net::Ipv4Addr;
use std::sync::atomic::Ordering;

use async_graphql::{EmptyMutation, EmptySubscription, Request, Schema};
use axum::routing::post;
use axum::{Json, Router};
use encoded_id::migration;
use sqlx::{Connection, SqliteConnection};
use tokio::net::TcpListener;
use tokio::sync::Mutex;

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    migration::set_rollback(
        env::var("OPAQUE_IDS")
            .map_or(Ok(false), |value| value.parse())
            .map_err(|_| "OPAQUE_IDS is `true` or `false`")?,
    );
    migration::on_legacy(|legacy| {
        catalog::LEGACY_USES.fetch_add(1, Ordering::Relaxed);
        println!("read a {legacy}");
    });

    let mut db = SqliteConnection::connect("sqlite::memory:").await?;
    sqlx::raw_sql(include_str!("schema.sql")).execute(&mut db).await?;
    let schema = Schema::build(catalog::Query, EmptyMutation, EmptySubscription)
        .data(Mutex::new(db))
        .finish();
    let execute =
        move |Json(request): Json<Request>| async move { Json(schema.execute(request).await) };

    let port = env::var("PORT").map_or(Ok(3001), |port| port.parse())?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
    println!("listening on http://{}/graphql", listener.local_addr()?);
    Ok(axum::serve(listener, Router::new().route("/graphql", post(execute))).await?)
}
