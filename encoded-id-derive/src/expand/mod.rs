//! Emits the `Entity` impl: constants and field access, but no logic. This cannot fail.

mod assertions;
mod fields;
mod id_type;
mod ids_of;
mod key;
mod lock;
mod parts;
mod report;
mod scope;
mod strict;

use encoded_id_lock::declaration::{DeclaredForm, OptionValue, Salt, digest};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{DeriveInput, Ident};

pub(crate) use self::scope::in_scope;
use crate::check::{ValidParts, check};
use crate::errors::Errors;
use crate::model::EntityModel;

pub(crate) fn derive(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let entity = EntityModel::new(input, &mut errors);
    let valid = check(&entity, &mut errors);
    let body =
        Expansion { entity: &entity, valid, has_no_errors: errors.count() == 0 }.entity_impl();
    let scoped = in_scope(input, &entity.attrs.krate, &body);
    quote!(#errors #scoped)
}

/// Errors point at `span`, while names and lints still treat the code as generated.
pub(crate) fn at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// Fails the build with `message` unless the runtime's `switch` macro finds its feature on.
pub(crate) fn require_feature(switch: &str, span: Span, message: &str) -> TokenStream {
    let switch = Ident::new(switch, at(span));
    quote_spanned!(at(span)=> __private::#switch! { {} else { ::core::compile_error!(#message); } })
}

struct Expansion<'a> {
    entity: &'a EntityModel<'a>,
    valid: ValidParts,
    /// There is no error in the attributes at all.
    has_no_errors: bool,
}

/// What an `Entity` impl says of its ids.
struct Ids {
    key: TokenStream,
    name: TokenStream,
    zero_point: TokenStream,
    codec: TokenStream,
    /// The items beside the impl that `codec` needs.
    codec_scope: TokenStream,
}

impl Expansion<'_> {
    fn entity_impl(&self) -> TokenStream {
        let entity = self.entity;
        let ident = &entity.input.ident;
        let (impl_generics, ty_generics, where_clause) = entity.input.generics.split_for_impl();
        let Ids { key, name, zero_point, codec, codec_scope } =
            entity.id_owner().map_or_else(|| self.own_ids(), ids_of::ids);
        let db_id = self.db_id();
        let id_member = self.id_member();
        let part_codecs = self.part_codecs();
        let field_table = self.field_table();
        let classify = self.classify();
        let id_type = self.id_type();
        let assertions = self.assertions();
        let lock = self.lock();
        let strict = entity.attrs.strict.is_given().then(|| self.strict());

        quote! {
            #codec_scope

            #[automatically_derived]
            impl #impl_generics __runtime::Entity for #ident #ty_generics #where_clause {
                type Key = #key;
                const NAME: &'static __private::str = #name;
                const ZERO_POINT: __private::u32 = #zero_point;
                const __CODEC: &'static __private::Codec = #codec;
                const __ID_MEMBER: __private::IdMember = #id_member;
                #part_codecs

                #[inline]
                fn db_id(&self) -> <Self as __runtime::Entity>::Key {
                    #db_id
                }

                #field_table
            }

            #classify
            #id_type
            #assertions
            #strict
            #lock
        }
    }

    fn own_ids(&self) -> Ids {
        let name = self.entity.current().name.to_token_stream();
        let zero_point = Literal::u32_unsuffixed(self.entity.zero_point()).to_token_stream();
        let (codec, codec_scope) = self.checked_codec();
        Ids { key: self.key(), name, zero_point, codec, codec_scope }
    }

    fn codec(&self) -> TokenStream {
        let parts = self.key_parts();
        let max = optional(self.entity.attrs.max_key.get().copied());
        let current = form(self.entity.current(), &self.entity.forms);
        let accepted =
            self.entity.forms[1..].iter().map(|accepted| form(accepted, &self.entity.forms));
        quote! {
            &__private::Codec {
                keys: __private::KeyRange { parts: #parts, max: #max },
                current: #current,
                accepted: &[#(#accepted),*],
            }
        }
    }

    fn id_member(&self) -> TokenStream {
        let pk = self.entity.pk();
        let name = self.entity.id_member();
        let companion = format!("{name}Plaintext");
        let skipped = pk.map_or(self.entity.is_composite(), |pk| pk.serde.skip_write);
        let aliases = pk.iter().flat_map(|pk| &pk.serde.aliases);
        quote! {
            __private::IdMember {
                names: &[#name, #companion],
                aliases: &[#(#aliases),*],
                skipped: #skipped,
            }
        }
    }
}

fn optional(max_key: Option<u64>) -> TokenStream {
    max_key.map_or_else(|| quote!(__private::None), |max| quote!(__private::Some(#max)))
}

fn form(form: &DeclaredForm, forms: &[DeclaredForm]) -> TokenStream {
    let DeclaredForm { name, namespace, rollback, .. } = form;
    let (digest, group) = (digest(name), form.group(forms));
    let max_key = optional(form.max_key);
    let kind = format_ident!("{}", format!("{:?}", form.format));
    let options = form.options.iter().map(|(option, value)| match value {
        OptionValue::Flag => quote!((#option, __private::Setting::Flag)),
        OptionValue::Text(text) => quote!((#option, __private::Setting::Text(#text))),
        OptionValue::Salt(Salt { text, .. }) => quote!((#option, __private::Setting::Text(#text))),
        OptionValue::Integer(value) => quote!((#option, __private::Setting::Integer(#value))),
    });
    quote! {
        __private::Form {
            name: #name,
            namespace: #namespace,
            format: __private::Format::new(__private::FormatKind::#kind, __private::Settings {
                digest: #digest,
                namespace: #namespace,
                options: &[#(#options),*],
            }),
            rollback: #rollback,
            max_key: #max_key,
            group: #group,
        }
    }
}
