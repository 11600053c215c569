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
    existing_service,
    formats,
    ids,
    integrations,
    javascript,
    lock,
    migrations,
    mongodb,
    new_service,
    patch_rules,
    patches,
    performance,
    python,
    stability,
    switching
);
