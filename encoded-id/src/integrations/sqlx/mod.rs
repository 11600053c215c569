//! Compiles `impls.rs` once for each version of sqlx that is on.

#![allow(clippy::duplicate_mod)]

#[cfg(feature = "sqlx")]
#[path = "."]
mod v09 {
    use sqlx as partner;

    type Buffer<'q, DB> = <DB as partner::Database>::ArgumentBuffer;

    mod impls;
}

#[cfg(feature = "sqlx08")]
#[path = "."]
mod v08 {
    use sqlx08 as partner;

    type Buffer<'q, DB> = <DB as partner::Database>::ArgumentBuffer<'q>;

    mod impls;
}
