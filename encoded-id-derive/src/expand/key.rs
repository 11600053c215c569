//! The key's type, and how a row gives its key.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type};

use super::{Expansion, at};
use crate::key::{PartType, WrittenPart, mentions};

impl Expansion<'_> {
    /// The key's Rust type.
    pub(super) fn key(&self) -> TokenStream {
        let stand_in = quote!(__private::i32);
        match (self.entity.key_parts().as_deref(), self.entity.pk_type()) {
            (Some([part]), _) => self.part_type(part),
            (Some(parts), _) => {
                let parts = parts.iter().map(|part| self.part_type(part));
                if_feature("alloc", &quote!((#(#parts),*)), &stand_in)
            }
            (None, Some(ty)) => {
                // A constant in a type cannot depend on generics.
                let field = if self.is_generic(ty) {
                    quote!(#ty)
                } else {
                    quote! {
                        __private::OrStandIn<#ty, {
                            use __private::Otherwise as _;
                            __private::Probe::<#ty>::IS_KEY
                        }>
                    }
                };
                quote_spanned!(at(ty.span())=> <#field as __private::DefaultKey>::Key)
            }
            (None, None) => stand_in,
        }
    }

    fn part_type(&self, part: &WrittenPart) -> TokenStream {
        match part {
            &WrittenPart::Known(ty) => {
                let name = Ident::new(ty.name(), Span::call_site());
                if_available(ty, quote!(__private::#name), &quote!(__private::i32))
            }
            WrittenPart::Other(ty) if self.is_generic(ty) => {
                quote_spanned!(at(ty.span())=> <#ty as __private::PartField>::Part)
            }
            WrittenPart::Other(ty) => quote! {
                <__private::KeyOfCodes<1, {
                    use __private::Otherwise as _;
                    __private::Probe::<#ty>::PART_CODE
                }> as __private::NamesKey>::Key
            },
        }
    }

    pub(super) fn is_generic(&self, ty: &Type) -> bool {
        mentions(ty.to_token_stream(), &self.entity.input.generics)
    }

    /// The type in the key that may depend on a parameter, if there is one.
    pub(super) fn generic_part(&self) -> Option<Type> {
        let unknown: Vec<_> = match self.entity.key_parts() {
            Some(parts) => parts.iter().filter_map(WrittenPart::other).cloned().collect(),
            None => self.entity.pk_type().into_iter().cloned().collect(),
        };
        unknown.into_iter().find(|ty| self.is_generic(ty))
    }

    /// The key's `KeyParts`.
    pub(super) fn key_parts(&self) -> TokenStream {
        let Some(parts) = self.entity.key_type() else {
            let key = self.key();
            return quote!(<#key as __private::Repr>::PARTS);
        };
        match &Vec::from_iter(parts.types().iter().map(|ty| format_ident!("{}", format!("{ty:?}"))))
            [..]
        {
            [one] => quote!(__private::KeyParts::one(__private::PartType::#one)),
            several => quote!(__private::KeyParts::new(&[#(__private::PartType::#several),*])),
        }
    }

    pub(super) fn db_id(&self) -> TokenStream {
        if self.entity.is_marker() {
            return quote!(match *self {});
        }
        let key = quote!(<Self as __runtime::Entity>::Key);
        let parts = self.entity.part_fields().into_iter().map(|(field, ty)| {
            quote_spanned!(at(ty.span())=> <#ty as __private::PartField>::get(&self.#field))
        });
        let field = self.entity.pk().map(|pk| pk.ident);
        self.with_key(match (self.entity.pk_type(), field, self.entity.id_owner()) {
            (None, _, None) => quote!((#(#parts),*)),
            (None, _, Some(owner)) => quote_spanned! {at(owner.span())=>
                __private::SameKey::<Self, #key>::key((#(#parts),*))
            },
            (Some(ty), None, _) => quote_spanned! {at(ty.span())=>
                <#ty as __private::WrappedKey<<Self as __runtime::Entity>::Key>>::get(&self.0)
            },
            (Some(ty), Some(field), Some(owner)) => quote_spanned! {at(ty.span())=>
                <#ty as __private::SharedPrimaryKey<Self, #owner, _>>::get(&self.#field)
            },
            (Some(ty), Some(field), None) => quote_spanned! {at(ty.span())=>
                <#ty as __private::PrimaryKey<Self, <Self as __runtime::Entity>::Key>>
                    ::get(&self.#field)
            },
        })
    }

    /// An `expression` that uses the key's fields, or a stand-in if those have had an error.
    pub(super) fn with_key(&self, expression: TokenStream) -> TokenStream {
        let stand_in = quote!(__private::unreachable!());
        if !self.valid.pk {
            return stand_in;
        }
        let parts = self.entity.key_parts().unwrap_or_default();
        let real =
            if parts.len() > 1 { if_feature("alloc", &expression, &stand_in) } else { expression };
        let known = parts.iter().filter_map(WrittenPart::known);
        known.fold(real, |real, ty| if_available(ty, real, &stand_in))
    }
}

/// `real`, or `stand_in` if the type needs a feature that is off.
fn if_available(ty: PartType, real: TokenStream, stand_in: &TokenStream) -> TokenStream {
    match ty.kind().spec().feature {
        Some(feature) => if_feature(feature, &real, stand_in),
        None => real,
    }
}

fn if_feature(feature: &str, real: &TokenStream, stand_in: &TokenStream) -> TokenStream {
    let switch = format_ident!("if_{feature}");
    quote!(__private::#switch! { { #real } else { #stand_in } })
}
