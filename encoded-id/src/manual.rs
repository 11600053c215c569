//! The manual. It is in the docs alone, and has no items.

// Of two definitions of a link the first counts, so `manual.md` replaces the pages' links to files.
macro_rules! pages {
    ($($page:ident),*) => {$(
        #[doc = concat!(
            include_str!("manual.md"),
            encoded_id_derive::manual_page!(concat!("docs/", stringify!($page), ".md")),
        )]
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
