//! The impls that make an id type, such as `struct PostId(i32)`, behave like its `Id<Self>`.
//!
//! A derived `Debug` or `Serialize` would show the key. These impls conflict with the derived ones,
//! so deriving either fails to compile.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::{Expansion, at};

impl Expansion<'_> {
    pub(super) fn id_type(&self) -> Option<TokenStream> {
        if !self.entity.is_id_type() {
            return None;
        }
        let ident = &self.entity.input.ident;
        let parts = self.entity.part_fields().into_iter().map(|(index, ty)| {
            quote_spanned!(at(ty.span())=> <#ty as __private::PartField>::new(__key.#index))
        });
        let from_id = self.with_key(match self.entity.pk_type() {
            Some(ty) => quote_spanned! {at(ty.span())=>
                Self(<#ty as __private::WrappedKey<<Self as __runtime::Entity>::Key>>::new(
                    __id.into_db_id(),
                ))
            },
            None => quote!({ let __key = __id.into_db_id(); Self(#(#parts),*) }),
        });
        let id = quote!(__runtime::Id<#ident>);
        let formats = [quote!(Display), quote!(Debug)];
        Some(quote! {
            #[automatically_derived]
            impl __private::IdLike for #ident {
                type Entity = Self;

                #[inline]
                fn from_id(__id: #id) -> Self {
                    #from_id
                }

                #[inline]
                fn to_id(&self) -> #id {
                    <#id>::of(self)
                }
            }

            #[automatically_derived]
            impl __private::From<#id> for #ident {
                #[inline]
                fn from(__id: #id) -> Self {
                    __private::IdLike::from_id(__id)
                }
            }

            #[automatically_derived]
            impl __private::From<#ident> for #id {
                #[inline]
                fn from(__id: #ident) -> Self {
                    Self::of(&__id)
                }
            }

            #(
                #[automatically_derived]
                impl ::core::fmt::#formats for #ident {
                    fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                        ::core::fmt::#formats::fmt(&<#id>::of(self), __f)
                    }
                }
            )*

            #[automatically_derived]
            impl ::core::str::FromStr for #ident {
                type Err = __runtime::Error;

                #[inline]
                fn from_str(__text: &__private::str) -> __private::Result<Self, __runtime::Error> {
                    <#id>::parse(__text).map(__private::IdLike::from_id)
                }
            }

            __private::if_serde! {{
                #[automatically_derived]
                impl __private::Serialize for #ident {
                    #[inline]
                    fn serialize<__S: __private::Serializer>(&self, __s: __S) -> __private::Result<__S::Ok, __S::Error> {
                        __private::Serialize::serialize(&<#id>::of(self), __s)
                    }
                }

                #[automatically_derived]
                impl<'de> __private::Deserialize<'de> for #ident {
                    #[inline]
                    fn deserialize<__D: __private::Deserializer<'de>>(__d: __D) -> __private::Result<Self, __D::Error> {
                        <#id as __private::Deserialize<'de>>::deserialize(__d).map(__private::IdLike::from_id)
                    }
                }
            }}
        })
    }
}
