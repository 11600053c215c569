//! Checks that only the compiler can make, as they depend on types or on the runtime's features.

use encoded_id_core::format::FormatKind;
use encoded_id_core::key::KeyParts;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::parse_quote;
use syn::spanned::Spanned;

use super::{Expansion, at, require_feature};
use crate::attr::serde::FieldWriter;
use crate::key::{WrittenType, mentions};
use crate::model::FieldModel;

impl Expansion<'_> {
    /// The value of `__CODEC`, and the items beside the impl that it needs.
    pub(super) fn checked_codec(&self) -> (TokenStream, TokenStream) {
        let codec = self.codec();
        let checks = self.codec_checks();
        if checks.is_empty() {
            (codec, TokenStream::new())
        } else if self.key_is_generic() {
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
        let is_suited = entity
            .key_type()
            .is_some_and(|key| entity.current().format.spec().takes(KeyParts::one(key)));
        let forms = entity.form_attrs().enumerate().skip(usize::from(is_suited)).map(|(index, (_, span))| {
            quote_spanned!(at(span)=> __private::fail_on!(__codec.check_form(#index)))
        });
        let max_key = entity.attrs.max_key.span();
        forms
            .chain(max_key.map(
                |span| quote_spanned!(at(span)=> __private::fail_on!(__codec.check_max_key())),
            ))
            .collect()
    }

    pub(super) fn key_is_generic(&self) -> bool {
        let ty = self.entity.pk_type().filter(|_| self.entity.key_type().is_none());
        ty.is_some_and(|ty| mentions(ty.to_token_stream(), &self.entity.input.generics))
    }

    pub(super) fn assertions(&self) -> TokenStream {
        if self.entity.id_owner().is_some() {
            return TokenStream::new();
        }
        let mut tokens = self.features();
        if let Some(pk) = self.entity.pk().filter(|_| self.valid.pk) {
            tokens.extend(self.leak_check(pk));
        }
        tokens
    }

    fn features(&self) -> TokenStream {
        let missing = |what: &str, feature: &str, span| {
            let message = format!(
                "`{what}` needs the `{feature}` feature of encoded-id; turn it on in Cargo.toml"
            );
            require_feature(&format!("if_{feature}"), span, &message)
        };
        let forms = self.entity.forms.iter().zip(self.entity.form_attrs());
        let formats = forms.filter_map(|(form, (_, span))| {
            let spec = form.format.spec();
            let needed = spec.feature.map(|feature| (spec.name, feature));
            let (what, feature) = needed.or(form.template().map(|_| ("template", "alloc")))?;
            Some(missing(what, feature, span))
        });
        let span = self.entity.attrs.key.span().or_else(|| Some(self.entity.pk_type()?.span()));
        let key = span
            .zip(self.entity.key_type())
            .and_then(|(span, key)| Some(missing(key.name(), key.kind().spec().feature?, span)));
        formats.chain(key).collect()
    }

    fn leak_check(&self, pk: &FieldModel) -> Option<TokenStream> {
        let entity = self.entity;
        let ty = pk.ty;
        let may_skip = entity.exposes(pk)
            || entity.attrs.form.format.is_invalid()
            || entity.current().format == FormatKind::Raw && entity.current().template().is_none()
            || entity.serde.into
            || pk.serde.skip_write
            || matches!(WrittenType::of(ty), WrittenType::Id | WrittenType::Plaintext);
        let check = match &pk.serde.writer {
            FieldWriter::As(adapter) => quote_spanned! {at(adapter.span())=>
                use __private::Otherwise as _;
                __private::Probe::<#adapter>::writes_ids_of::<Self>();
            },
            FieldWriter::Derived | FieldWriter::Verbatim if !may_skip => {
                quote_spanned! {at(pk.ident.span())=>
                    use __private::Otherwise as _;
                    <Self as __private::LeakCheck>::require(__private::Probe::<(Self, #ty)>::LEAKS);
                }
            }
            FieldWriter::Derived | FieldWriter::Verbatim | FieldWriter::Custom => return None,
        };

        let mut generics = entity.input.generics.clone();
        for param in generics.type_params_mut() {
            param.bounds.push(parse_quote!(__private::Serialize));
        }
        let (impl_generics, ty_generics, where_clause) = generics.split_for_impl();
        let ident = &entity.input.ident;
        Some(quote! {
            #[automatically_derived]
            impl #impl_generics __private::LeakCheck for #ident #ty_generics #where_clause {
                fn check() { #check }
            }
        })
    }
}
