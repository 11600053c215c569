//! Each service stores a row in SQLite and serves it by its public id. They use id types, so they
//! need no feature. docs/integrations.md quotes them.

mod diesel_actix;
mod rocket;
mod sea_orm_schemars;
mod sqlx_axum;
