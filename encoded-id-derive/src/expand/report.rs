//! Reports the entity to `encoded-id lock`, in the notes of warnings.

use encoded_id_core::key::{KeyParts, MAX_PARTS};
use encoded_id_lock::{DeriveReport, Mismatch, PART_REPORT, REPORT, WRAPPING};
use proc_macro2::TokenStream;
use quote::quote;
use syn::TypePath;

use super::Expansion;
use super::lock::track;
use crate::key::PartType;
use crate::lock::{Build, find};

/// The choice that gives no note.
const NONE: u32 = u32::MAX;

/// A block that makes the compiler warn with one of the `notes`: the one whose number is the value of
/// the constant expression `choice`.
fn pick(
    start: &str,
    choice: &TokenStream,
    notes: impl IntoIterator<Item = (u32, String)>,
) -> TokenStream {
    let (numbers, notes): (Vec<_>, Vec<_>) = notes.into_iter().unzip();
    quote!({
        struct __Report<const CHOICE: __private::u32>;
        #(impl __Report<#numbers> {
            #[must_use = ::core::concat!(#start, ::core::module_path!(), #notes)]
            const fn make() {}
        })*
        impl __Report<#NONE> {
            const fn make() {}
        }
        __Report::<{ #choice }>::make();
    })
}

impl Expansion<'_> {
    pub(super) fn report(&self, build: &Build) -> TokenStream {
        if let Some(error) = self.generic_key() {
            return error;
        }
        let item = self.item(build, build.package.to_string_lossy().into());
        let report = |key| self.found(item.clone(), key).report();
        let key = self.key_parts();
        let reports = match self.entity.key_type() {
            Some(known) => pick(REPORT, &quote!(0), [(0, report(known))]),
            // An alias could be any key type. There are too many tuples for a report each, so the
            // parts of one are reported apart.
            None => {
                let tuple = self.found(item.clone(), KeyParts::new(&[PartType::I32; 2]));
                let parts = (0..MAX_PARTS).map(|index| {
                    let notes =
                        PartType::ALL.iter().map(|&ty| (ty as u32, tuple.part_report(index, ty)));
                    let ty = quote! {
                        if #key.is_tuple() && #index < #key.types().len() {
                            #key.types()[#index] as __private::u32
                        } else {
                            #NONE
                        }
                    };
                    pick(PART_REPORT, &ty, notes)
                });
                let singles = PartType::ALL.iter().map(|&ty| KeyParts::one(ty));
                let notes =
                    singles.map(|key| (key.code(), report(key))).chain([(0, tuple.report())]);
                let whole =
                    pick(REPORT, &quote!(if #key.is_tuple() { 0 } else { #key.code() }), notes);
                quote!(#(#parts)* #whole)
            }
        };
        quote! {
            // Makes the build depend on the lock's folder. Otherwise a copy of the workspace that
            // shares the target folder would get the original's reports.
            const _: __private::Option<&__private::str> = ::core::option_env!(#WRAPPING);
            const _: () = { #reports };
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
