//! Checks that only the compiler can make, as they depend on types or on the runtime's features.

use std::collections::BTreeSet;

use encoded_id_core::format::FormatKind;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, parse_quote};

use super::{Expansion, at, require_feature};
use crate::attr::serde::FieldWriter;
use crate::key::{WrittenPart, WrittenType};
use crate::model::FieldModel;

impl Expansion<'_> {
    /// The value of `__CODEC`, and the items beside the impl that it needs.
    pub(super) fn checked_codec(&self) -> (TokenStream, TokenStream) {
        let codec = self.codec();
        let checks = self.codec_checks();
        if checks.is_empty() {
            (codec, TokenStream::new())
        } else if self.generic_part().is_some() {
            // The key type is known only once the entity is used, so that is when these run.
            (quote!({ let __codec = #codec; #(#checks;)* __codec }), TokenStream::new())
        } else {
            let items = quote! {
                const __CODEC: &__private::Codec = #codec;
                #(const _: () = { let __codec = __CODEC; #checks };)*
            };
            (quote!(__CODEC), items)
        }
    }

    fn codec_checks(&self) -> Vec<TokenStream> {
        let entity = self.entity;
        if !(self.valid.pk && self.valid.forms) {
            return Vec::new();
        }
        // The usual entity needs no check, and so costs no constant evaluation.
        let is_suited = entity.current().template().is_none()
            && entity.key_type().is_some_and(|key| entity.current().format.spec().takes(key));
        let forms = entity.form_attrs().enumerate().skip(usize::from(is_suited)).map(|(index, (_, span))| {
            quote_spanned!(at(span)=> __private::fail_on!(__codec.check_form(#index)))
        });
        let max_key = entity.attrs.max_key.span();
        forms
            .chain(max_key.map(
                |span| quote_spanned!(at(span)=> __private::fail_on!(__codec.check_max_key())),
            ))
            .chain(self.hidden_part_checks())
            .collect()
    }

    pub(super) fn assertions(&self) -> TokenStream {
        let has_own_ids = self.entity.id_owner().is_none();
        let features = has_own_ids.then(|| self.features());
        let may_leak = self.valid.pk && (has_own_ids || self.entity.is_composite());
        let leak_check = may_leak.then(|| self.leak_check());
        // No field has the types in `key`, so nothing else would notice a wrong one.
        let in_key = self.entity.attrs.key.get().filter(|_| self.valid.pk).into_iter().flatten();
        let parts = in_key.filter_map(WrittenPart::other).map(
            |ty| quote_spanned!(at(ty.span())=> const _: () = __private::require_part::<#ty>();),
        );
        let shared_parts = self.shared_part_checks();
        quote!(#features #leak_check #(#parts)* #shared_parts)
    }

    fn features(&self) -> TokenStream {
        let missing = |what: &str, feature: &str, span| {
            let older = if feature == "bson" { ", or `bson2` for bson 2" } else { "" };
            let message = format!(
                "{what} needs the `{feature}` feature of encoded-id{older}; turn it on in Cargo.toml"
            );
            require_feature(&format!("if_{feature}"), span, &message)
        };
        let forms = self.entity.forms.iter().zip(self.entity.form_attrs());
        let formats = forms.filter_map(|(form, (_, span))| {
            let spec = form.format.spec();
            let needed = spec.feature.map(|feature| (spec.name, feature));
            let (what, feature) = needed.or(form.template().map(|_| ("template", "alloc")))?;
            Some(missing(&format!("`{what}`"), feature, span))
        });
        let attrs = &self.entity.attrs;
        let span = attrs.key.span().or_else(|| Some(self.entity.pk_type()?.span()));
        let span = span.or_else(|| Some(self.entity.part_fields().first()?.1.span()));
        let parts = self.entity.key_parts().unwrap_or_default();
        let known = parts.iter().filter_map(WrittenPart::known);
        let needs =
            known.filter_map(|ty| Some((format!("`{}`", ty.name()), ty.kind().spec().feature?)));
        let needs: BTreeSet<_> =
            needs.chain((parts.len() > 1).then(|| ("a tuple".into(), "alloc"))).collect();
        let key =
            needs.into_iter().filter_map(|(what, feature)| Some(missing(&what, feature, span?)));
        formats.chain(key).collect()
    }

    /// Whether a bare key in this field of the pk is meant to stay hidden, and serde would not hide it.
    pub(super) fn must_not_be_bare(&self, field: &FieldModel) -> bool {
        let (entity, form) = (self.entity, self.entity.current());
        let may_be_bare = entity.exposes(field)
            || entity.attrs.form.format.is_invalid()
            || form.format == FormatKind::Raw && form.template().is_none()
            || entity.serde.into
            || field.serde.skip_write
            || matches!(WrittenType::of(field.ty), WrittenType::Id | WrittenType::Plaintext);
        // An imported `As` of serde_with looks like ours. A single pk must go on compiling with it.
        let is_shown = matches!(field.serde.writer, FieldWriter::Derived | FieldWriter::Verbatim)
            || entity.is_composite() && field.serde.verbatim;
        !may_be_bare && is_shown
    }

    fn leak_check(&self) -> Option<TokenStream> {
        let entity = self.entity;
        let require = if entity.is_composite() { "require_of_part" } else { "require" };
        let check = |field: &FieldModel| {
            match &field.serde.writer {
            // A part is another entity's key.
            FieldWriter::As(adapter) if !entity.is_composite() => Some(quote_spanned! {at(adapter.span())=>
                __private::Probe::<#adapter>::writes_ids_of::<Self>();
            }),
            _ => self.must_not_be_bare(field).then(|| {
                let (ty, span) = (field.ty, at(field.ident.span()));
                let require = Ident::new(require, span);
                quote_spanned! {span=>
                    <Self as __private::LeakCheck>::#require(__private::Probe::<(Self, #ty)>::LEAKS);
                }
            }),
        }
        };
        let checks: Vec<_> = entity.pk_fields().into_iter().filter_map(check).collect();
        checks.first()?;

        let mut generics = entity.input.generics.clone();
        for param in generics.type_params_mut() {
            param.bounds.push(parse_quote!(__private::Serialize));
        }
        let (impl_generics, ty_generics, where_clause) = generics.split_for_impl();
        let ident = &entity.input.ident;
        Some(quote! {
            #[automatically_derived]
            impl #impl_generics __private::LeakCheck for #ident #ty_generics #where_clause {
                fn check() {
                    use __private::Otherwise as _;
                    #(#checks)*
                }
            }
        })
    }
}
