//! `#[derive(AnyId)]`: an enum with one id in each variant.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Fields, Ident, Type};

use crate::attr::AnyIdAttrs;
use crate::errors::Errors;
use crate::expand::{at, in_scope, require_feature};

struct VariantModel<'a> {
    ident: &'a Ident,
    ty: &'a Type,
}

pub(crate) fn derive(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let AnyIdAttrs { public_ids, krate } = AnyIdAttrs::parse(&input.attrs, &mut errors);
    let variants = variants(input, &mut errors);
    let methods = methods(input, &variants, errors.count() == 0);
    let public_id_impls =
        (public_ids.is_given() && errors.count() == 0).then(|| public_id_impls(input, &variants));
    let checks = checks(&variants, public_ids.is_given());
    let message = "`AnyId` needs the `alloc` feature of encoded-id; turn it on in Cargo.toml";
    let alloc = require_feature("if_alloc", input.ident.span(), message);
    let body = quote!(#alloc __private::if_alloc! {{ #methods #public_id_impls #checks }});
    let scoped = in_scope(input, &krate, &body);
    quote!(#errors #scoped)
}

fn variants<'a>(input: &'a DeriveInput, errors: &mut Errors) -> Vec<VariantModel<'a>> {
    let Data::Enum(data) = &input.data else {
        errors.under(
            &input.ident,
            "`AnyId` is for enums; derive it on one with an `Id` in each variant",
        );
        return Vec::new();
    };
    if !input.generics.params.is_empty() {
        errors.under(
            &input.generics,
            "a generic enum cannot be checked for overlaps; name each entity",
        );
        return Vec::new();
    }
    if data.variants.is_empty() {
        errors.under(&input.ident, "this enum has no variants; add one for each entity");
    }
    let variants = data.variants.iter().filter_map(|variant| match &variant.fields {
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
            Some(VariantModel { ident: &variant.ident, ty: &fields.unnamed[0].ty })
        }
        _ => {
            errors.under(
                &variant.ident,
                format!("a variant holds exactly one id; write `{}(Id<...>)`", variant.ident),
            );
            None
        }
    });
    variants.collect()
}

fn methods(input: &DeriveInput, variants: &[VariantModel], is_valid: bool) -> TokenStream {
    let DeriveInput { ident, vis, .. } = input;
    let (impl_generics, ty_generics, where_clause) = input.generics.split_for_impl();
    let name = ident.unraw().to_string();
    let idents: Vec<_> = variants.iter().map(|variant| variant.ident).collect();
    let stand_in = (!is_valid).then(|| quote!(_ => __private::unreachable!(),));

    let types: Vec<_> = variants.iter().map(|variant| variant.ty).collect();

    // Two variants of one type get one `From` impl, so that the only error is the one about their
    // shared name.
    let spelling = |VariantModel { ty, .. }: &VariantModel| quote!(#ty).to_string();
    let spellings: Vec<_> = variants.iter().map(spelling).collect();
    let firsts = variants
        .iter()
        .enumerate()
        .filter(|&(index, _)| !spellings[..index].contains(&spellings[index]));
    let conversions = firsts.map(|(_, VariantModel { ident: variant, ty })| {
        quote! {
            #[automatically_derived]
            impl __private::From<#ty> for #ident {
                fn from(__id: #ty) -> Self {
                    Self::#variant(__id)
                }
            }
        }
    });

    quote! {
        impl #impl_generics #ident #ty_generics #where_clause {
            /// Reads the global id of any of the variants.
            ///
            /// # Errors
            ///
            /// If the text is not a global id, or is one of another namespace.
            #vis fn from_global_id(
                text: &__private::str,
            ) -> __private::Result<Self, __runtime::Error> {
                __private::Dispatch::new(#name, text)
                    #(.variant::<#types>(Self::#idents))*
                    .finish()
            }

            /// The variant's global id.
            ///
            /// # Errors
            ///
            /// Where `Id::try_global_id` fails.
            #vis fn try_global_id(&self) -> __private::Result<__private::String, __runtime::Error> {
                match self {
                    #(Self::#idents(__id) => <#types as __private::IdLike>::global_id(__id),)*
                    #stand_in
                }
            }

            /// The variant's global id.
            ///
            /// # Panics
            ///
            /// Where `Id::global_id` panics.
            #[must_use]
            #[track_caller]
            #vis fn global_id(&self) -> __private::String {
                __private::unwrap_or_panic(self.try_global_id())
            }
        }

        #(#conversions)*
    }
}

fn public_id_impls(
    DeriveInput { ident, vis, .. }: &DeriveInput,
    variants: &[VariantModel],
) -> TokenStream {
    let name = ident.unraw().to_string();
    let idents: Vec<_> = variants.iter().map(|variant| variant.ident).collect();
    let types: Vec<_> = variants.iter().map(|variant| variant.ty).collect();
    let indices = (0u32..).take(variants.len());
    quote! {
        impl #ident {
            /// The variant's public id.
            ///
            /// # Errors
            ///
            /// Where `Id::try_encode` fails.
            #vis fn try_encode(&self) -> __private::Result<__runtime::Encoded, __runtime::Error> {
                match self {
                    #(Self::#idents(__id) => <#types as __private::IdLike>::to_id(__id).try_encode(),)*
                }
            }
        }

        #[automatically_derived]
        impl ::core::str::FromStr for #ident {
            type Err = __runtime::Error;

            fn from_str(__text: &__private::str) -> __private::Result<Self, __runtime::Error> {
                __private::PublicDispatch::new(#name, __text)
                    #(.variant::<#types>(Self::#idents))*
                    .finish()
            }
        }

        #[automatically_derived]
        impl ::core::fmt::Display for #ident {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match self {
                    #(Self::#idents(__id) => ::core::fmt::Display::fmt(__id, __f),)*
                }
            }
        }

        __private::if_serde! {{
            #[automatically_derived]
            impl __private::Serialize for #ident {
                fn serialize<__S: __private::Serializer>(&self, __s: __S) -> __private::Result<__S::Ok, __S::Error> {
                    match self {
                        #(Self::#idents(__id) => __private::serialize_any_id(__s, #name, #indices, __id),)*
                    }
                }
            }

            #[automatically_derived]
            impl<'de> __private::Deserialize<'de> for #ident {
                fn deserialize<__D: __private::Deserializer<'de>>(__d: __D) -> __private::Result<Self, __D::Error> {
                    const __TAGS: &[&__private::str] =
                        &[#(<<#types as __private::IdLike>::Entity as __runtime::Entity>::NAME),*];
                    let __variants = [#(__private::StoredVariant::new::<#types>()),*];
                    __private::deserialize_any_id(__d, #name, __TAGS, &__variants)
                }
            }
        }}
    }
}

fn checks(variants: &[VariantModel], public_ids: bool) -> TokenStream {
    let rows = variants.iter().map(|VariantModel { ident, ty }| {
        let name = ident.unraw().to_string();
        quote_spanned! {at(ty.span())=>
            (#name, <<#ty as __private::IdLike>::Entity as __runtime::Entity>::__CODEC)
        }
    });
    let checks = variants.iter().enumerate().map(|(index, variant)| {
        quote_spanned! {at(variant.ident.span())=>
            const _: () = __private::fail_on!(__private::check_variant(__VARIANTS, #index, #public_ids));
        }
    });
    quote! {
        const __VARIANTS: &[__private::Variant] = &[#(#rows),*];
        #(#checks)*
    }
}
