//! A REST service in which clients see only public ids: `cargo run -p rest-service`.

mod error;
mod model;
mod openapi;
mod paging;
mod resource;
mod routes;
mod users;

use std::net::Ipv4Addr;

use axum::extract::{MatchedPath, Request};
use axum::middleware::{self, Next};
use axum::response::Response;
use encoded_id::Keyring;
use sqlx::sqlite::SqlitePoolOptions;
use tokio::net::TcpListener;

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    keyring()?.install()?;
    let pool = SqlitePoolOptions::new().max_connections(1).connect("sqlite::memory:").await?;
    // An in-memory database lasts only as long as some connection to it.
    let mut keeper = pool.acquire().await?.detach();
    sqlx::raw_sql(include_str!("schema.sql")).execute(&mut keeper).await?;

    let port = std::env::var("PORT").map_or(Ok(3000), |port| port.parse())?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
    println!("listening on http://{}", listener.local_addr()?);
    let app = routes::router()
        .merge(users::router())
        .route_layer(middleware::from_fn(log))
        .with_state(pool);
    Ok(axum::serve(listener, app).await?)
}

/// These rows go with the process, so their secret may too. A real service has only `from_env`.
fn keyring() -> Result<Keyring, Box<dyn std::error::Error>> {
    Ok(match std::env::var_os("ENCODED_ID_KEYS") {
        Some(_) => Keyring::from_env()?,
        None => format!("{:016x}{:016x}", getrandom::u64()?, getrandom::u64()?).parse()?,
    })
}

/// Logs the route rather than the URL, in which a client may have put anything.
async fn log(route: MatchedPath, request: Request, next: Next) -> Response {
    let method = request.method().clone();
    let response = next.run(request).await;
    println!("{method} {} {}", route.as_str(), response.status());
    response
}
