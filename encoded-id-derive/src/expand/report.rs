//! Reports the entity to `encoded-id lock`, in the notes of warnings.

use encoded_id_lock::{DeriveReport, Mismatch, REPORT, WRAPPING};
use proc_macro2::TokenStream;
use quote::quote;
use syn::TypePath;

use super::Expansion;
use super::lock::track;
use crate::key::PartType;
use crate::lock::{Build, find};

impl Expansion<'_> {
    pub(super) fn report(&self, build: &Build) -> TokenStream {
        if let Some(error) = self.generic_key() {
            return error;
        }
        // An alias could be any key type, so there is a report for each and the compiler picks one.
        let types = PartType::ALL
            .iter()
            .filter(|&&ty| self.entity.key_type().is_none_or(|known| known == ty));
        let item = self.item(build, build.package.to_string_lossy().into());
        let reports = types.map(|&ty| {
            let (index, report) = (ty as u8, self.found(item.clone(), ty).report());
            quote! {
                impl __Report<#index> {
                    #[must_use = ::core::concat!(#REPORT, ::core::module_path!(), #report)]
                    const fn make() {}
                }
            }
        });
        let key = self.key_type();
        quote! {
            // Makes the build depend on the lock's folder. Otherwise a copy of the workspace that
            // shares the target folder would get the original's reports.
            const _: __private::Option<&__private::str> = ::core::option_env!(#WRAPPING);
            struct __Report<const KEY: __private::u8>;
            #(#reports)*
            const _: () = { __Report::<{ #key as __private::u8 }>::make(); };
        }
    }

    /// A struct with `ids_of` is reported only if the lock has it, and `owner` does not read those ids.
    pub(super) fn report_ids_of(&self, owner: &TypePath, build: &Build) -> Option<TokenStream> {
        let (nearest, is_first) = find(build)?;
        let reports = self.former_records(build, &nearest).into_iter().map(|(name, listed)| {
            let error = format!("{}: {}", self.site(), Mismatch::for_ids_of(name, listed).message);
            let (module, note) = (listed.split().0, DeriveReport::ids_of_note(name, &error));
            quote! {
                const _: () = {
                    struct __Report<const HAS_LEFT: __private::bool>;
                    impl __Report<true> {
                        #[must_use = #note]
                        const fn make() {}
                    }
                    impl __Report<false> {
                        const fn make() {}
                    }
                    __Report::<{
                        __private::same_text(::core::module_path!(), #module)
                            && !<#owner as __runtime::Entity>::__CODEC.has_name(#name)
                    }>::make();
                };
            }
        });
        let tracked = is_first.then(|| track(&nearest));
        Some(quote!(#tracked #(#reports)*))
    }
}
