//! The parts of a tuple that are other entities' ids.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use super::{Expansion, at};
use crate::key::WrittenPart;

impl Expansion<'_> {
    /// The `__PARTS` of the `Entity` impl, unless the default will do.
    pub(super) fn part_codecs(&self) -> Option<TokenStream> {
        let value = match (self.entity.id_owner(), self.possible_ids()) {
            (Some(owner), _) => quote!(<#owner as __runtime::Entity>::__PARTS),
            (None, parts) => {
                parts.iter().flatten().next()?;
                let none = || quote!(__private::None);
                let codecs = parts.iter().map(|ty| ty.as_ref().map_or_else(none, codec));
                quote!(&[#(#codecs),*])
            }
        };
        Some(
            quote!(const __PARTS: &'static [__private::Option<&'static __private::Codec>] = #value;),
        )
    }

    /// Each check is an expression that may use `__codec`.
    pub(super) fn hidden_part_checks(&self) -> Vec<TokenStream> {
        let (entity, fields) = (self.entity, self.entity.pk_fields());
        let is_exposed = |index: usize| match fields.get(index).filter(|_| entity.is_composite()) {
            Some(field) => entity.exposes(field),
            None => entity.attrs.expose_key.is_given(),
        };
        let hidden =
            self.possible_ids().into_iter().enumerate().filter(|&(index, _)| !is_exposed(index));
        let check = |ty: Type| {
            let codec = codec(&ty);
            quote_spanned!(at(ty.span())=> __private::fail_on!(__codec.check_part(#codec)))
        };
        hidden.filter_map(|(_, ty)| ty.map(check)).collect()
    }

    /// Two parts may have one key type, and then only their entities show that they changed places.
    pub(super) fn same_part_checks(&self) -> Option<TokenStream> {
        let owner = self.entity.id_owner()?;
        let checks = self.possible_ids().into_iter().enumerate().filter_map(|(index, ty)| {
            let (span, codec) = (at(ty.as_ref()?.span()), codec(&ty?));
            Some(quote_spanned! {span=>
                const _: () = __private::fail_on!(
                    __private::check_same_part(#codec, <#owner as __runtime::Entity>::__PARTS, #index)
                );
            })
        });
        Some(checks.collect())
    }

    /// For each part of a tuple, its type if that may be an id.
    fn possible_ids(&self) -> Vec<Option<Type>> {
        let fields = self.entity.part_fields().into_iter().map(|(_, ty)| WrittenPart::of(ty));
        let in_key =
            self.entity.attrs.key.get().filter(|parts| parts.len() > 1).into_iter().flatten();
        let id = |part: WrittenPart| part.other().filter(|ty| !self.is_generic(ty)).cloned();
        fields.chain(in_key.cloned()).filter(|_| self.valid.pk).map(id).collect()
    }
}

fn codec(ty: &Type) -> TokenStream {
    quote!({
        use __private::Otherwise as _;
        __private::Probe::<#ty>::PART_CODEC
    })
}
