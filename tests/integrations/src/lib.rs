//! Runs the examples in the manual as tests.

macro_rules! pages {
    ($($page:ident),*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../../docs/", stringify!($page), ".md"))]
        mod $page {}
    )*};
}

pages!(formats, ids, integrations, migrations, patch_rules, switching);

/// sqlx would read a tuple from a PostgreSQL record. The two examples differ only in the key.
///
/// ```
/// encoded_id_tests::marker!(Line: "i32", name = "Line", format = "raw");
/// std::hint::black_box(<encoded_id::Id<Line> as sqlx::Decode<sqlx::Postgres>>::decode as fn(_) -> _);
/// ```
///
/// ```compile_fail
/// encoded_id_tests::marker!(Line: "(i32, i32)", name = "Line", format = "raw");
/// std::hint::black_box(<encoded_id::Id<Line> as sqlx::Decode<sqlx::Postgres>>::decode as fn(_) -> _);
/// ```
#[cfg(doctest)]
mod record {}
