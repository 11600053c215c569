//! `ids_of`: a struct whose ids are another entity's.

use encoded_id_core::key::MAX_PARTS;
use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::TypePath;
use syn::spanned::Spanned;

use super::{Ids, at};

pub(super) fn ids(owner: &TypePath) -> Ids {
    let span = at(owner.span());
    let item = |name: TokenStream| quote_spanned!(span=> <#owner as __runtime::Entity>::#name);
    let key = item(quote_spanned!(span=> Key));
    let codes = (0..MAX_PARTS)
        .map(|index| quote_spanned!(span=> { <#key as __private::Repr>::CODES[#index] }));
    Ids {
        key: quote_spanned! {span=>
            <__private::KeyOfCodes<{ <#key as __private::Repr>::PARTS.types().len() }, #(#codes),*>
                as __private::NamesKey>::Key
        },
        name: item(quote_spanned!(span=> NAME)),
        zero_point: item(quote_spanned!(span=> ZERO_POINT)),
        codec: item(quote_spanned!(span=> __CODEC)),
        codec_scope: TokenStream::new(),
    }
}
