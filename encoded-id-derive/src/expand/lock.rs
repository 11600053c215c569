//! Holds the entity to its record in the lock, or reports it to `encoded-id lock`.

use std::env;

use encoded_id_core::declaration::Declaration;
use encoded_id_core::key::Keys;
use encoded_id_core::lock::{
    COLLECTING, FoundEntity, Lock, LockedStruct, Mismatch, REPORT, WRAPPING,
};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::TypePath;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::{Expansion, at};
use crate::key::KeyType;
use crate::lock::{Build, NearestLock, find};

impl Expansion<'_> {
    pub(super) fn lock(&self) -> Option<TokenStream> {
        let (build, span) = (Build::current()?, self.entity.input.ident.span());
        if env::var_os(COLLECTING).is_some() {
            let has_record = self.entity.id_owner().is_none() && !build.is_exempt(span);
            return (self.is_sound && has_record).then(|| self.report(&build));
        }
        let (found, is_first) = find(&build)?;
        // So that cargo builds the crate again when the lock changes.
        let path = found.path.to_str().filter(|_| is_first);
        let tracked = path.map(|path| {
            quote!(
                const _: &[__private::u8] = ::core::include_bytes!(#path);
            )
        });
        let checks = match &found.lock {
            _ if build.is_exempt(span) => return tracked,
            Err(error) if is_first => syn::Error::new(span, error).to_compile_error(),
            Ok(lock) if self.is_sound => {
                let strict =
                    (lock.strict && !self.entity.attrs.strict.is_given()).then(|| self.strict());
                let verdict = match self.entity.id_owner() {
                    Some(owner) => self.handover(owner, &build, &found, lock),
                    None => {
                        self.generic_key().unwrap_or_else(|| self.verdict(&build, &found, lock))
                    }
                };
                quote!(#verdict #strict)
            }
            _ => return tracked,
        };
        Some(quote!(#tracked #[cfg(not(test))] const _: () = { #checks };))
    }

    fn generic_key(&self) -> Option<TokenStream> {
        let message = "the lock needs the key's type, and this one may depend on a parameter; \
                       write `Id<Self>`, or name the type with `key = \"...\"`";
        let pk = self.entity.pk().filter(|_| self.key_is_generic())?;
        Some(syn::Error::new_spanned(pk.ty, message).to_compile_error())
    }

    fn declaration(&self, ty: KeyType) -> Declaration {
        let keys = Keys { ty, max: self.entity.attrs.max_key.get().copied() };
        Declaration { keys, forms: self.entity.forms.clone() }
    }

    /// The derive cannot know its module, so it judges the struct in each that the lock has.
    fn verdict(&self, build: &Build, found: &NearestLock, lock: &Lock) -> TokenStream {
        let ident = &self.entity.input.ident;
        let (name, file) = (ident.unraw().to_string(), build.file(ident.span()));
        let record = lock.records.get(&self.entity.current().name);
        let recorded = record.and_then(|record| record.live.as_ref());
        let key =
            self.entity.key_type().or(recorded.map(|old| old.keys.ty)).unwrap_or(KeyType::I32);
        let new = self.declaration(key);

        let could_be = |locked: &&LockedStruct| could_be(locked, &name, build, found);
        let own: Vec<_> =
            record.iter().flat_map(|record| &record.structs).filter(could_be).collect();
        // The usual case, which must not cost a search of the lock.
        if recorded == Some(&new) && own.iter().any(|locked| locked.file == file) {
            // A pattern costs the compiler far less than a call.
            let modules =
                own.iter().map(|locked| Literal::byte_string(locked.split().0.as_bytes()));
            let stranger = self.panic(&Mismatch::to_stranger(new.name(), own[0]));
            let key = self.entity.key_type().is_none().then(|| self.alias_check(&new));
            return quote! {
                let (#(#modules)|*) = ::core::module_path!().as_bytes() else { #stranger };
                #key
            };
        }

        let is_gone = |locked: &LockedStruct| found.is_gone(locked);
        let unknown =
            LockedStruct { package: found.package.clone(), path: format!("::{name}"), file };
        let otherwise = lock.judge(&new, &unknown, &is_gone);
        let known = lock.records.values().flat_map(|record| &record.structs).filter(could_be);
        let cases: Vec<_> =
            known.map(|locked| (locked, lock.judge(&new, locked, &is_gone))).collect();
        match cases.as_slice() {
            // Most likely this is that struct, and in any case it does not compile.
            [(locked, Some(mismatch))] if locked.file == unknown.file => {
                return self.error(mismatch);
            }
            [] => return otherwise.iter().map(|mismatch| self.error(mismatch)).collect(),
            _ => {}
        }
        let alias = self.entity.key_type().is_none().then(|| self.alias_check(&new));
        let cases = cases.iter().map(|(locked, mismatch)| {
            let (module, panic) =
                (locked.split().0, mismatch.as_ref().map(|mismatch| self.panic(mismatch)));
            quote!(if __private::same_text(::core::module_path!(), #module) { #panic } else)
        });
        let otherwise = otherwise.map(|mismatch| self.panic(&mismatch));
        quote!(#(#cases)* { #otherwise } #alias)
    }

    /// A struct with `ids_of` has no record. If the lock still has one for it, `owner` must have taken that over.
    fn handover(
        &self,
        owner: &TypePath,
        build: &Build,
        found: &NearestLock,
        lock: &Lock,
    ) -> TokenStream {
        let ident = self.entity.input.ident.unraw().to_string();
        let live = lock.records.iter().filter(|(_, record)| record.live.is_some());
        let held =
            live.flat_map(|(name, record)| record.structs.iter().map(move |locked| (name, locked)));
        let own = held.filter(|(_, locked)| could_be(locked, &ident, build, found));
        let checks = own.map(|(name, locked)| {
            let (module, panic) =
                (locked.split().0, self.panic(&Mismatch::to_ids_of(name, locked)));
            quote! {
                if __private::same_text(::core::module_path!(), #module)
                    && !__private::same_text(<#owner as __runtime::Entity>::NAME, #name)
                {
                    #panic
                }
            }
        });
        checks.collect()
    }

    /// Fails unless the type behind an alias is that of `recorded`.
    fn alias_check(&self, recorded: &Declaration) -> TokenStream {
        let others = KeyType::ALL.iter().filter(|&&ty| ty != recorded.keys.ty).map(|&ty| {
            let (index, panic) =
                (ty as u8, self.panic(&Mismatch::to_edit(recorded, &self.declaration(ty))));
            quote!(#index => #panic,)
        });
        let key = self.key_type();
        quote! {
            match #key as __private::u8 {
                #(#others)*
                _ => {}
            }
        }
    }

    fn span_of(&self, option: &str) -> Span {
        let (attrs, ident) = (&self.entity.attrs, &self.entity.input.ident);
        let own = match option {
            "key" => attrs.key.span().or_else(|| Some(self.entity.pk_type()?.span())),
            "max_key" => attrs.max_key.span(),
            "ids_of" => attrs.ids_of.span(),
            "accept" => attrs.span,
            "name" => None,
            _ => attrs.form.span(option).or(attrs.span),
        };
        own.or(attrs.form.name.span()).unwrap_or(ident.span())
    }

    fn error(&self, mismatch: &Mismatch) -> TokenStream {
        syn::Error::new(self.span_of(mismatch.option), &mismatch.message).to_compile_error()
    }

    fn panic(&self, Mismatch { option, message }: &Mismatch) -> TokenStream {
        quote_spanned!(at(self.span_of(option))=> ::core::panic!("{}", #message))
    }

    fn report(&self, build: &Build) -> TokenStream {
        let ident = &self.entity.input.ident;
        let (package, span) = (build.package.to_string_lossy().into(), ident.span().unwrap());
        let locked = LockedStruct {
            package,
            path: ident.unraw().to_string(),
            file: build.file(ident.span()),
        };
        let site = format!("{}:{}:{}", span.file(), span.line(), span.column());

        if let Some(error) = self.generic_key() {
            return error;
        }
        // Behind an alias it could be any, and the compiler picks.
        let types = KeyType::ALL
            .iter()
            .filter(|&&ty| self.entity.key_type().is_none_or(|known| known == ty));
        let reports = types.map(|&ty| {
            let sighting = FoundEntity {
                declaration: self.declaration(ty),
                locked: locked.clone(),
                site: site.clone(),
            };
            let (index, report) = (ty as u8, sighting.report());
            quote! {
                impl __Report<#index> {
                    #[must_use = ::core::concat!(#REPORT, ::core::module_path!(), #report)]
                    const fn make() {}
                }
            }
        });
        let key = self.key_type();
        quote! {
            // Or a copy of the workspace that shares its target folder would get the other's reports.
            const _: __private::Option<&__private::str> = ::core::option_env!(#WRAPPING);
            struct __Report<const KEY: __private::u8>;
            #(#reports)*
            const _: () = { __Report::<{ #key as __private::u8 }>::make(); };
        }
    }
}

/// Whether `locked` is a struct of this name, somewhere in the crate that is being built.
fn could_be(locked: &LockedStruct, name: &str, build: &Build, found: &NearestLock) -> bool {
    let (module, ident) = locked.split();
    ident == name
        && locked.package == found.package
        && module.split("::").next() == Some(&build.crate_name)
}
