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
        let check = |(index, ty): (usize, Option<Type>)| {
            let (span, codec) = (at(ty.as_ref()?.span()), codec(&ty?));
            (!self.exposes_part(index))
                .then(|| quote_spanned!(span=> __private::fail_on!(__codec.check_part(#codec))))
        };
        self.possible_ids().into_iter().enumerate().filter_map(check).collect()
    }

    /// Compares the parts of a struct that has `ids_of` with those of the entity that it names.
    pub(super) fn shared_part_checks(&self) -> Option<TokenStream> {
        let owner = self.entity.id_owner()?;
        let check = |(index, ty): (usize, Option<Type>)| {
            let (span, codec) = (at(ty.as_ref()?.span()), codec(&ty?));
            let (owner, is_exposed) =
                (quote!(<#owner as __runtime::Entity>), self.exposes_part(index));
            Some(quote_spanned! {span=>
                const _: () = __private::fail_on!(
                    #owner::__CODEC.check_shared_part(#owner::__PARTS, #index, #codec, #is_exposed)
                );
            })
        };
        Some(self.possible_ids().into_iter().enumerate().filter_map(check).collect())
    }

    fn exposes_part(&self, index: usize) -> bool {
        match self.entity.pk_fields().get(index).filter(|_| self.entity.is_composite()) {
            Some(field) => self.entity.exposes(field),
            None => self.entity.attrs.expose_key.is_given(),
        }
    }

    /// For each part of a tuple, the type that may make it an id: its own, or the `As` that writes it.
    fn possible_ids(&self) -> Vec<Option<Type>> {
        let adapter = |index: usize| match &self.entity.pk_fields().get(index)?.serde.writer {
            FieldWriter::As(path) => Some(parse_quote!(#path)),
            FieldWriter::Derived | FieldWriter::Verbatim | FieldWriter::Custom => None,
        };
        let fields = self.entity.part_fields().into_iter().enumerate();
        let fields = fields.map(|(index, (_, ty))| {
            adapter(index).or_else(|| WrittenPart::of(ty).other().cloned())
        });
        let in_key =
            self.entity.attrs.key.get().filter(|parts| parts.len() > 1).into_iter().flatten();
        let types =
            fields.chain(in_key.map(|part| part.other().cloned())).filter(|_| self.valid.pk);
        types.map(|ty| ty.filter(|ty| !self.is_generic(ty))).collect()
    }
}

fn codec(ty: &Type) -> TokenStream {
    quote!({
        use __private::Otherwise as _;
        __private::Probe::<#ty>::PART_CODEC
    })
}
