//! The parts of a tuple that are other entities' ids.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Type, parse_quote};

use super::{Expansion, at};
use crate::attr::serde::FieldWriter;
use crate::key::WrittenPart;

impl Expansion<'_> {
    /// The `__PARTS` of the `Entity` impl, unless the default will do.
    pub(super) fn part_codecs(&self) -> Option<TokenStream> {
        let value = match (self.entity.id_owner(), self.possible_ids()) {
            (Some(owner), _) => quote!(<#owner as __runtime::Entity>::__PARTS),
            (None, parts) => {
                parts.iter().flatten().next()?;
                codecs(&parts)
            }
        };
        Some(
            quote!(const __PARTS: &'static [__private::Option<&'static __private::Codec>] = #value;),
        )
    }

    /// Each check is an expression that may use `__codec`.
    pub(super) fn hidden_part_checks(&self) -> Vec<TokenStream> {
        let check = |(index, types): (usize, Vec<Type>)| {
            let (span, codec) = (at(types.first()?.span()), codec(&types));
            (!self.exposes_part(index))
                .then(|| quote_spanned!(span=> __private::fail_on!(__codec.check_part(#codec))))
        };
        self.possible_ids().into_iter().enumerate().filter_map(check).collect()
    }

    /// Compares the parts of a struct that has `ids_of` with those of the entity that it names.
    pub(super) fn shared_part_checks(&self) -> Option<TokenStream> {
        let owner = self.entity.id_owner()?;
        let owner = quote!(<#owner as __runtime::Entity>);
        let parts = self.possible_ids();
        let codecs = codecs(&parts);
        let check = |(index, types): (usize, &Vec<Type>)| {
            let (span, is_exposed) = (at(types.first()?.span()), self.exposes_part(index));
            Some(quote_spanned! {span=>
                const _: () = __private::fail_on!(
                    #owner::__CODEC.check_shared_part(#owner::__PARTS, #codecs, #index, #is_exposed)
                );
            })
        };
        Some(parts.iter().enumerate().filter_map(check).collect())
    }

    fn exposes_part(&self, index: usize) -> bool {
        match self.entity.pk_fields().get(index).filter(|_| self.entity.is_composite()) {
            Some(field) => self.entity.exposes(field),
            None => self.entity.attrs.expose_key.is_given(),
        }
    }

    /// For each part of a tuple, the types that may make it an id: its own, and an `As` that writes it.
    fn possible_ids(&self) -> Vec<Vec<Type>> {
        let adapter = |index: usize| match &self.entity.pk_fields().get(index)?.serde.writer {
            FieldWriter::As(path) => Some(parse_quote!(#path)),
            FieldWriter::Derived | FieldWriter::Verbatim | FieldWriter::Custom => None,
        };
        let fields = self.entity.part_fields().into_iter().enumerate();
        let fields =
            fields.map(|(index, (_, ty))| [WrittenPart::of(ty).other().cloned(), adapter(index)]);
        let in_key =
            self.entity.attrs.key.get().filter(|parts| parts.len() > 1).into_iter().flatten();
        let parts = fields.chain(in_key.map(|part| [part.other().cloned(), None]));
        let known = |types: [Option<Type>; 2]| {
            types.into_iter().flatten().filter(|ty| !self.is_generic(ty)).collect()
        };
        parts.filter(|_| self.valid.pk).map(known).collect()
    }
}

/// A slice with the `codec` of each part.
fn codecs(parts: &[Vec<Type>]) -> TokenStream {
    let codecs = parts.iter().map(|types| codec(types));
    quote!(&[#(#codecs),*])
}

/// The codec of the first of `types` that has one.
fn codec(types: &[Type]) -> TokenStream {
    types.iter().rfold(quote!(__private::None), |otherwise, ty| {
        quote!({
            use __private::Otherwise as _;
            match __private::Probe::<#ty>::PART_CODEC {
                __private::None => #otherwise,
                __codec => __codec,
            }
        })
    })
}
