//! Finds the README and the manual for rustdoc.
//!
//! They are at the top of the repository, and symbolic links put them in the packaged crate. Git for
//! Windows checks a link out as a small text file, so no one path leads to them everywhere.

use std::env;
use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;

/// The text of `file`, which is a path from the top of the repository.
pub(crate) fn page(file: TokenStream) -> TokenStream {
    let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let has_manual = |top: &&str| Path::new(&package).join(top).join("docs/attributes.md").exists();
    match [".", ".."].into_iter().find(has_manual) {
        Some(top) => {
            quote!(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", #top, "/", #file)))
        }
        // `cargo vendor` copies only the package's folder.
        None => quote!(concat!("See `", #file, "` in the repository of encoded-id.")),
    }
}
