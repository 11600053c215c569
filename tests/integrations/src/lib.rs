//! Runs the examples in the manual as tests.

macro_rules! pages {
    ($($page:ident),*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../../docs/", stringify!($page), ".md"))]
        mod $page {}
    )*};
}

pages!(
    errors,
    filters,
    formats,
    id_types,
    integrations,
    keys,
    migrations,
    patches,
    sealed,
    switching
);
