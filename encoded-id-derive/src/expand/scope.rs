//! The block that holds what a derive emits.

use proc_macro2::TokenStream;
use quote::quote;
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Meta, Path, Token};

use crate::attr::Slot;

/// Wraps `body` in a scope where `__runtime` is the runtime crate and `__private` its helpers.
pub(crate) fn in_scope(input: &DeriveInput, krate: &Slot<Path>, body: &TokenStream) -> TokenStream {
    // Without a valid path to the runtime, even a stand-in impl would only add errors.
    if krate.is_invalid() {
        return TokenStream::new();
    }
    let krate = krate.get().map_or_else(|| quote!(::encoded_id), |path| quote!(#path));
    // Under `forbid(deprecated)`, the `allow` itself is an error.
    let allow = names_deprecated(input).then(|| quote!(#[allow(deprecated)]));
    quote! {
        #allow
        const _: () = {
            use #krate as __runtime;
            use __runtime::__private;
            #body
        };
    }
}

/// Whether the expansion may repeat a deprecated name that causes no warning in the input, because
/// the input declares or allows the deprecation.
fn names_deprecated(input: &DeriveInput) -> bool {
    let allows = |attrs: &[Attribute]| attrs.iter().any(allows_deprecated);
    let covers = |attrs: &[Attribute]| {
        allows(attrs) || attrs.iter().any(|attr| attr.path().is_ident("deprecated"))
    };
    covers(&input.attrs)
        || match &input.data {
            Data::Struct(data) => data.fields.iter().any(|field| allows(&field.attrs)),
            Data::Enum(data) => data.variants.iter().any(|variant| {
                covers(&variant.attrs) || variant.fields.iter().any(|field| allows(&field.attrs))
            }),
            Data::Union(_) => false,
        }
}

fn allows_deprecated(attr: &Attribute) -> bool {
    let covers =
        |lint: &Meta| lint.path().is_ident("deprecated") || lint.path().is_ident("warnings");
    (attr.path().is_ident("allow") || attr.path().is_ident("expect"))
        && attr
            .parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
            .is_ok_and(|lints| lints.iter().any(covers))
}
