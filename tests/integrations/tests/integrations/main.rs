mod async_graphql;
mod axum;
mod diesel;
mod filter_sql;
mod guides;
mod id_types;
#[cfg(feature = "postgres")]
mod postgres;
mod proptest;
#[cfg(refused)]
mod refused;
mod rusqlite;
mod schemas;
mod sea_orm;
mod sql_functions;
mod sqlx;
mod ts_rs;
mod tuples;

fn env(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("{name} is not set; see .ci/run"))
}

fn postgres_url() -> String {
    env("ENCODED_ID_POSTGRES")
}
