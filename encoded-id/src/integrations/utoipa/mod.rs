//! Compiles `impls.rs` once for each version of utoipa that is on.

#![allow(clippy::duplicate_mod)]

#[cfg(feature = "utoipa")]
#[path = "."]
mod v6 {
    use utoipa as partner;

    mod impls;
}

#[cfg(feature = "utoipa5")]
#[path = "."]
mod v5 {
    use utoipa5 as partner;

    mod impls;
}
