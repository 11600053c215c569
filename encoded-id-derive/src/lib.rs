//! The derive macros of `encoded-id`. Depend on that crate, which re-exports and documents them.

mod any_id;
mod attr;
mod case;
mod check;
mod errors;
mod expand;
mod key;
mod lock;
mod manual;
mod model;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

#[proc_macro_derive(Entity, attributes(entity))]
pub fn derive_entity(input: TokenStream) -> TokenStream {
    expand::derive(&parse_macro_input!(input as DeriveInput)).into()
}

#[proc_macro_derive(AnyId, attributes(entity))]
pub fn derive_any_id(input: TokenStream) -> TokenStream {
    any_id::derive(&parse_macro_input!(input as DeriveInput)).into()
}

/// For the docs of `encoded-id` itself.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: TokenStream) -> TokenStream {
    let text = manual::page(&name.to_string());
    quote::quote!(#text).into()
}
