//! The manual. It is in the docs alone, and has no items.

macro_rules! pages {
    ($($page:ident),*) => {$(
        #[doc = encoded_id_derive::manual_page!($page)]
        pub mod $page {}
    )*};
}

pages!(
    architecture,
    attributes,
    cli,
    concepts,
    csv,
    errors,
    filters,
    formats,
    guide,
    id_types,
    integrations,
    javascript,
    keys,
    lock,
    migrations,
    mongodb,
    patches,
    performance,
    python,
    recipes,
    sealed,
    switching
);
