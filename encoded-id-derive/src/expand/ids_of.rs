//! `ids_of`: a struct whose ids are another entity's.

use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::TypePath;
use syn::spanned::Spanned;

use super::{Ids, at};

pub(super) fn ids(owner: &TypePath) -> Ids {
    let span = at(owner.span());
    let item = |name: TokenStream| quote_spanned!(span=> <#owner as __runtime::Entity>::#name);
    let key = item(quote_spanned!(span=> Key));
    Ids {
        key: quote_spanned! {span=>
            <__private::KeyOfType<{ <#key as __private::Repr>::TYPE as __private::u8 }>
                as __private::DefaultKey>::Key
        },
        name: item(quote_spanned!(span=> NAME)),
        zero_point: item(quote_spanned!(span=> ZERO_POINT)),
        codec: item(quote_spanned!(span=> __CODEC)),
        codec_scope: TokenStream::new(),
    }
}
