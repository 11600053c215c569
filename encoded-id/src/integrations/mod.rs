//! Impls of other crates' traits: a feature and a module each.

#[cfg(feature = "async-graphql")]
mod async_graphql;
#[cfg(feature = "axum")]
pub(crate) mod axum;
#[cfg(any(feature = "bson", feature = "bson2"))]
mod bson;
#[cfg(any(
    feature = "diesel",
    feature = "postgres-types",
    feature = "rusqlite",
    feature = "sea-orm",
    feature = "sqlx",
    feature = "sqlx08"
))]
mod column;
#[cfg(feature = "diesel")]
mod diesel;
#[cfg(feature = "postgres-types")]
mod postgres_types;
#[cfg(feature = "proptest")]
mod proptest;
#[cfg(feature = "rusqlite")]
mod rusqlite;
#[cfg(any(feature = "schemars", feature = "utoipa", feature = "utoipa5"))]
mod schema_text;
#[cfg(feature = "schemars")]
mod schemars;
#[cfg(feature = "sea-orm")]
mod sea_orm;
#[cfg(feature = "serde")]
pub(crate) mod serde;
#[cfg(any(feature = "sqlx", feature = "sqlx08"))]
mod sqlx;
#[cfg(feature = "ts-rs")]
mod ts_rs;
#[cfg(any(feature = "utoipa", feature = "utoipa5"))]
mod utoipa;
