//! `strict`: the struct holds no bare key, so nothing that is derived for it can show one.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;
use syn::{PathArguments, Type};

use super::{Expansion, at};
use crate::case::Case;
use crate::key::{PartType, WrittenType, inside, mentions};
use crate::model::FieldModel;

const CONTAINERS: &[&str] =
    &["Option", "Vec", "VecDeque", "BTreeSet", "HashSet", "Box", "Rc", "Arc"];

const BARE: &[&str] = &[
    "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize", "Uuid",
];

impl Expansion<'_> {
    pub(super) fn strict(&self) -> TokenStream {
        let fields =
            self.entity.fields.iter().filter(|field| self.valid.pk && !self.entity.exposes(field));
        fields
            .filter_map(|field| {
                if self.entity.is_pk(field) {
                    self.bare_pk(field)
                } else {
                    self.bare_foreign_key(field)
                }
            })
            .collect()
    }

    fn bare_pk(&self, field: &FieldModel) -> Option<TokenStream> {
        let is_certain = matches!(WrittenType::of(field.ty), WrittenType::Bare(_))
            || self.is_parameter(field.ty);
        if self.entity.is_composite() {
            let message = message(field, "an `Id` or an id type if it is another entity's key");
            return self.reject_field(field, &message, is_certain, "IS_BARE_PK");
        }
        let key = match WrittenType::of(field.ty) {
            // With `ids_of`, a bare pk is an error even without `strict`.
            _ if self.entity.id_owner().is_some() => return None,
            WrittenType::Bare(PartType::I32) => String::new(),
            WrittenType::Bare(key) => format!(", with `key = \"{}\"` on the struct", key.name()),
            WrittenType::Unknown => ", with its type as `key = \"...\"` on the struct".into(),
            _ => return None,
        };
        let message = message(field, &format!("`Id<Self>`{key}"));
        self.reject_field(field, &message, is_certain, "IS_BARE_PK")
    }

    fn bare_foreign_key(&self, field: &FieldModel) -> Option<TokenStream> {
        let target = field.name.strip_suffix("_id").or_else(|| field.name.strip_suffix("_ids"))?;
        // MongoDB's `_id` does not say whose it is.
        let entity = if target.is_empty() { "...".into() } else { Case::Pascal.apply(target) };
        let id = format!("Id<{entity}>");
        let respelled = with_id(field.ty, &id);
        let ty = respelled.as_ref().unwrap_or(&id);
        let message = message(field, &format!("`{ty}`, or `{}`", ty.replacen("Id<", "Ref<", 1)));
        self.reject_field(field, &message, respelled.is_some(), "IS_BARE_KEY")
    }

    /// Fails the build if the field `is_certain` to be a bare key. Otherwise emits an assertion on
    /// `probe`, which sees through an alias.
    fn reject_field(
        &self,
        field: &FieldModel,
        message: &str,
        is_certain: bool,
        probe: &str,
    ) -> Option<TokenStream> {
        let ty = field.ty;
        if is_certain {
            return Some(syn::Error::new_spanned(ty, message).to_compile_error());
        }
        let probe = syn::Ident::new(probe, at(ty.span()));
        (!mentions(ty.to_token_stream(), &self.entity.input.generics)).then(|| {
            quote_spanned! {at(ty.span())=>
                const _: () = {
                    use __private::Otherwise as _;
                    ::core::assert!(!__private::Probe::<#ty>::#probe, "{}", #message)
                };
            }
        })
    }

    fn is_parameter(&self, ty: &Type) -> bool {
        let mut parameters = self.entity.input.generics.type_params();
        matches!(ty, Type::Path(ty) if parameters.any(|parameter| ty.path.is_ident(&parameter.ident)))
    }
}

fn message(field: &FieldModel, remedy: &str) -> String {
    format!(
        "`{}` is a bare key, which a strict entity may not hold; write {remedy}, or put \
         `#[entity(expose_key)]` on the field",
        field.name
    )
}

/// The type with its bare key replaced by `id`, such as `Vec<Id<User>>` for `Vec<i64>`. `None` if
/// it is not spelled as a bare key or a container of them.
fn with_id(ty: &Type, id: &str) -> Option<String> {
    let segment = match ty {
        Type::Group(inner) => return with_id(&inner.elem, id),
        Type::Path(path) => path.path.segments.last()?,
        _ => return None,
    };
    let name = segment.ident.to_string();
    match &segment.arguments {
        PathArguments::None => BARE.contains(&&*name).then(|| id.into()),
        _ => Some(format!("{name}<{}>", with_id(inside(ty, CONTAINERS)?, id)?)),
    }
}
