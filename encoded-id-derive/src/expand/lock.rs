//! Checks the entity against its record in the lock.

use std::env;

use encoded_id_core::key::{KeyParts, KeyRange};
use encoded_id_lock::declaration::Declaration;
use encoded_id_lock::{COLLECTING, FoundEntity, Lock, LockedStruct, Mismatch, PK_SEPARATOR};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::TypePath;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::{Expansion, at};
use crate::key::{PartType, WrittenPart, inside};
use crate::lock::{Build, NearestLock, find};

impl Expansion<'_> {
    pub(super) fn lock(&self) -> Option<TokenStream> {
        let span = self.entity.input.ident.span();
        let Some(build) = Build::current() else {
            return self.require_lock("only a build with cargo can find one");
        };
        if env::var_os(COLLECTING).is_some() {
            return match self.entity.id_owner() {
                _ if !self.has_no_errors || build.is_exempt(span) => None,
                Some(owner) => self.report_ids_of(owner, &build),
                None => Some(self.report(&build)),
            };
        }
        let Some((nearest, is_first)) = find(&build) else {
            let missing = self.require_lock(
                "there is no `encoded-id.lock` at or above its package\n\
                 if this build left the file out, as a Dockerfile may, copy it in\n\
                 if there is none yet, run `encoded-id lock`",
            );
            return missing.filter(|_| !build.is_dependency() && !build.is_exempt(span));
        };
        let tracked = is_first.then(|| track(&nearest));
        let checks = match &nearest.lock {
            _ if build.is_exempt(span) => None,
            _ if !nearest.covers => self.require_lock(&format!(
                "{} does not cover its package\n\
                 run `encoded-id lock` beside that file, or in {} if that is no part of the workspace",
                nearest.path.display(),
                build.package.display(),
            )),
            Err(error) if is_first => {
                Some(outside_unit_tests(syn::Error::new(span, error).to_compile_error()))
            }
            Ok(lock) if self.has_no_errors => {
                let strict =
                    (lock.strict && !self.entity.attrs.strict.is_given()).then(|| self.strict());
                let check = match self.entity.id_owner() {
                    Some(owner) => self.ids_of_check(owner, &build, &nearest),
                    None => {
                        self.generic_key().unwrap_or_else(|| self.record_check(&build, &nearest, lock))
                    }
                };
                Some(outside_unit_tests(quote!(#check #strict)))
            }
            _ => None,
        };
        Some(quote!(#tracked #checks))
    }

    /// The error for an entity that no lock covers, if it is `locked`.
    fn require_lock(&self, fault: &str) -> Option<TokenStream> {
        let span = self.entity.attrs.locked.name_span?;
        let message = format!("this entity is `locked`, but {fault}");
        Some(outside_unit_tests(syn::Error::new(span, message).to_compile_error()))
    }

    pub(super) fn generic_key(&self) -> Option<TokenStream> {
        let message = "the lock needs the key's type, and this one may depend on a parameter; \
                       write `Id<Self>`, or name the type with `key = \"...\"`";
        Some(syn::Error::new_spanned(self.generic_part()?, message).to_compile_error())
    }

    fn declaration(&self, parts: KeyParts) -> Declaration {
        let keys = KeyRange { parts, max: self.entity.attrs.max_key.get().copied() };
        Declaration { keys, forms: self.entity.forms.clone() }
    }

    /// The derive cannot know its module, so the struct's path is its name alone.
    pub(super) fn item(&self, build: &Build, package: String) -> LockedStruct {
        let (ident, fields) = (&self.entity.input.ident, self.entity.pk_fields());
        let mut names: Vec<_> = fields.iter().map(|field| field.name.clone()).collect();
        let types = self.part_names();
        if types.iter().any(Option::is_some) {
            names.extend(types.into_iter().map(|name| name.unwrap_or("_".into())));
        }
        let pk = (!names.is_empty()).then(|| names.join(PK_SEPARATOR));
        LockedStruct {
            package,
            path: ident.unraw().to_string(),
            pk,
            file: build.file(ident.span()),
        }
    }

    /// For the tuple of a marker or an id type, the name of each part that is no bare key. `P`,
    /// `crate::P` and `Id<P>` have one name.
    fn part_names(&self) -> Vec<Option<String>> {
        let parts =
            self.entity.key_parts().filter(|parts| parts.len() > 1 && !self.entity.has_rows());
        let name = |part: &WrittenPart| {
            let ty = part.other()?;
            let entity = inside(ty, &["Id", "Ref"]).unwrap_or(ty).to_token_stream().to_string();
            let path = entity.split("::").map(str::trim);
            let path = path.skip_while(|name| ["", "crate", "self", "super"].contains(name));
            Some(Vec::from_iter(path).join("::").replace(' ', ""))
        };
        parts.iter().flatten().map(name).collect()
    }

    /// The key type, where each part that only the compiler knows is as `recorded`.
    pub(super) fn assumed_key(&self, recorded: Option<KeyParts>) -> KeyParts {
        let Some(parts) = self.entity.key_parts() else {
            return recorded.unwrap_or(KeyParts::one(PartType::I32));
        };
        let old = |index| recorded?.types().get(index).copied();
        let ty = |(index, part): (usize, &WrittenPart)| {
            part.known().or(old(index)).unwrap_or(PartType::I32)
        };
        KeyParts::new(&Vec::from_iter(parts.iter().enumerate().map(ty)))
    }

    pub(super) fn site(&self) -> String {
        let span = self.entity.input.ident.span().unwrap();
        format!("{}:{}:{}", span.file(), span.line(), span.column())
    }

    pub(super) fn found(&self, item: LockedStruct, key: KeyParts) -> FoundEntity {
        let fields = self.entity.fields.iter().map(|field| field.name.clone());
        FoundEntity {
            declaration: self.declaration(key),
            item,
            fields: fields.chain(self.part_names().into_iter().flatten()).collect(),
            site: self.site(),
        }
    }

    /// Checks the struct against the lock. The derive cannot know its module, so it works out the
    /// result for each module where the lock has a struct of this name, and `module_path!()` picks
    /// one.
    fn record_check(&self, build: &Build, nearest: &NearestLock, lock: &Lock) -> TokenStream {
        let record = lock.records.get(&self.entity.current().name);
        let recorded = record.and_then(|record| record.live.as_ref());
        let key = self.assumed_key(recorded.map(|old| old.keys.parts));
        let (new, item) = (&self.declaration(key), &self.item(build, nearest.package.clone()));
        let alias = self.entity.key_type().is_none().then(|| self.alias_check(new));

        let could_be = |listed: &&LockedStruct| could_be(listed, &item.path, build, nearest);
        let own = record.iter().flat_map(|record| &record.structs).filter(could_be);
        let own: Vec<_> = own.filter(|listed| listed.fits_pk(item)).collect();
        // The usual case, which must not cost a search of the lock.
        if recorded == Some(new) && own.iter().any(|listed| listed.file == item.file) {
            // A pattern costs the compiler far less than a call.
            let modules =
                own.iter().map(|listed| Literal::byte_string(listed.split().0.as_bytes()));
            let other_struct = self.panic(&Mismatch::for_other_struct(new.name(), own[0]));
            return quote! {
                let (#(#modules)|*) = ::core::module_path!().as_bytes() else { #other_struct };
                #alias
            };
        }

        // After a package is renamed, the file still has the struct, but the recorded path no
        // longer exists.
        let is_in_renamed_crate = |old: &LockedStruct| {
            (&old.package, &old.file, old.split().1) == (&item.package, &item.file, &item.path)
                && old.crate_name() != build.crate_name
        };
        let is_gone = |old: &LockedStruct| is_in_renamed_crate(old) || nearest.is_gone(old);
        let mismatch_at = |path: String| {
            lock.find_mismatch(&self.found(LockedStruct { path, ..item.clone() }, key), &is_gone)
        };
        let otherwise = mismatch_at(format!("::{}", item.path));
        let known = lock.structs().filter(could_be);
        let cases: Vec<_> =
            known.map(|listed| (listed, mismatch_at(listed.path.clone()))).collect();
        match cases.as_slice() {
            // The file matches, so this is most likely the recorded struct. It would fail to
            // compile in any other module too.
            [(listed, Some(mismatch))] if listed.file == item.file => return self.error(mismatch),
            [] => return otherwise.iter().map(|mismatch| self.error(mismatch)).collect(),
            _ => {}
        }
        let cases = cases.iter().map(|(listed, mismatch)| {
            let (module, panic) =
                (listed.split().0, mismatch.as_ref().map(|mismatch| self.panic(mismatch)));
            quote!(if __private::same_text(::core::module_path!(), #module) { #panic } else)
        });
        let otherwise = otherwise.map(|mismatch| self.panic(&mismatch));
        quote!(#(#cases)* { #otherwise } #alias)
    }

    /// A struct with `ids_of` has no record of its own. If the lock still has it under some name,
    /// `owner` must now have that name.
    fn ids_of_check(&self, owner: &TypePath, build: &Build, nearest: &NearestLock) -> TokenStream {
        let checks = self.former_records(build, nearest).into_iter().map(|(name, listed)| {
            let (module, panic) =
                (listed.split().0, self.panic(&Mismatch::for_ids_of(name, listed)));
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

    /// The records that have a struct of this name in this crate.
    pub(super) fn former_records<'a>(
        &self,
        build: &Build,
        nearest: &'a NearestLock,
    ) -> Vec<(&'a str, &'a LockedStruct)> {
        let ident = self.entity.input.ident.unraw().to_string();
        let records = nearest.lock.iter().flat_map(|lock| &lock.records);
        let held = records
            .flat_map(|(name, record)| record.structs.iter().map(move |listed| (&**name, listed)));
        held.filter(|(_, listed)| could_be(listed, &ident, build, nearest)).collect()
    }

    /// Fails unless the types that only the compiler knows are those of `recorded`. There is a message
    /// for each way in which one part could differ.
    fn alias_check(&self, recorded: &Declaration) -> TokenStream {
        let (parts, written) = (recorded.keys.parts, self.entity.key_parts().unwrap_or_default());
        let is_open = |&index: &usize| written.get(index).is_none_or(|part| part.known().is_none());
        let edits = (0..parts.types().len()).filter(is_open).flat_map(|index| {
            PartType::ALL.iter().map(move |&ty| {
                let mut types = parts.types().to_vec();
                types[index] = ty;
                KeyParts::new(&types)
            })
        });
        let edits = edits.filter(|&edited| edited != parts).map(|edited| {
            let (code, panic) = (
                edited.code(),
                self.panic(&Mismatch::for_edit(recorded, &self.declaration(edited))),
            );
            quote!(#code => #panic,)
        });
        let (key, code, other) =
            (self.key_parts(), parts.code(), self.panic(&Mismatch::for_other_key(parts)));
        quote! {
            match #key.code() {
                #code => {}
                #(#edits)*
                _ => #other,
            }
        }
    }

    fn span_of(&self, option: &str) -> Span {
        let (attrs, ident) = (&self.entity.attrs, &self.entity.input.ident);
        let own = match option {
            "key" => attrs.key.span().or_else(|| Some(self.entity.pk_type()?.span())),
            "max_key" => attrs.max_key.span(),
            "pk" => attrs.pk.span(),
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
}

/// Whether `listed` is a struct of this name, somewhere in the crate that is being built.
fn could_be(listed: &LockedStruct, name: &str, build: &Build, nearest: &NearestLock) -> bool {
    listed.split().1 == name
        && listed.package == nearest.package
        && listed.crate_name() == build.crate_name
}

/// Makes cargo build the crate again when the lock changes.
pub(super) fn track(nearest: &NearestLock) -> Option<TokenStream> {
    let path = nearest.path.to_str()?;
    Some(quote!(
        const _: &[__private::u8] = ::core::include_bytes!(#path);
    ))
}

/// Runs `checks` in every build but that of unit tests.
fn outside_unit_tests(checks: TokenStream) -> TokenStream {
    quote!(#[cfg(not(test))] const _: () = { #checks };)
}
