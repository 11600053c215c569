//! An entity with its defaults filled in.
//!
//! There is a model even of bad input, with stand-ins for what is missing, so that an impl can
//! always be emitted and uses of the entity raise no further errors.

use encoded_id_lock::declaration::{DeclaredForm, digest};
use proc_macro2::Span;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields, Ident, Type, TypePath};

use crate::attr::{EntityAttrs, FieldAttrs, FormAttrs, serde};
use crate::case::Case;
use crate::errors::{Errors, closest};
use crate::key::{PartType, WrittenType, mentions};

pub(crate) struct EntityModel<'a> {
    pub(crate) input: &'a DeriveInput,
    pub(crate) attrs: EntityAttrs,
    pub(crate) serde: serde::SerdeContainer,
    pub(crate) fields: Vec<FieldModel<'a>>,
    /// The current form, and then the accepted ones.
    pub(crate) forms: Vec<DeclaredForm>,
}

pub(crate) struct FieldModel<'a> {
    pub(crate) ident: &'a Ident,
    /// The ident without `r#`.
    pub(crate) name: String,
    pub(crate) ty: &'a Type,
    pub(crate) attrs: FieldAttrs,
    pub(crate) serde: serde::SerdeField,
}

impl<'a> EntityModel<'a> {
    pub(crate) fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let attrs = EntityAttrs::parse(&input.attrs, errors);
        let fields = match &input.data {
            Data::Struct(data) => {
                data.fields.iter().filter_map(|field| FieldModel::new(field, errors)).collect()
            }
            Data::Enum(_) | Data::Union(_) => Vec::new(),
        };
        let given = attrs.form.given();
        let current = given.current(&input.ident.unraw().to_string());
        let accepted = attrs.accept.iter().map(|(form, _)| form.given().accepted(&given, &current));
        let mut forms: Vec<_> = accepted.collect();
        forms.insert(0, current);
        Self { input, serde: serde::SerdeContainer::parse(&input.attrs), attrs, fields, forms }
    }

    /// An enum with no variants, which has ids but no rows.
    pub(crate) fn is_marker(&self) -> bool {
        matches!(&self.input.data, Data::Enum(data) if data.variants.is_empty())
    }

    /// The one field of an id type, such as `struct PostId(i32)`.
    pub(crate) fn wrapped_key(&self) -> Option<&'a syn::Field> {
        let Data::Struct(data) = &self.input.data else { return None };
        let Fields::Unnamed(fields) = &data.fields else { return None };
        let is_id_type = fields.unnamed.len() == 1 && self.input.generics.params.is_empty();
        fields.unnamed.first().filter(|_| is_id_type)
    }

    pub(crate) fn has_rows(&self) -> bool {
        !self.is_marker() && self.wrapped_key().is_none()
    }

    /// The entity that `ids_of` names, unless `check` refuses it.
    pub(crate) fn id_owner(&self) -> Option<&TypePath> {
        let owner = self.attrs.ids_of.get().filter(|_| self.has_rows())?;
        let is_itself = owner.path.is_ident(&self.input.ident);
        (!is_itself && !mentions(owner.to_token_stream(), &self.input.generics)).then_some(owner)
    }

    /// A `name` to suggest in errors. An id type's name loses its `Id`: `PostId` gives `Post`.
    pub(crate) fn likely_name(&self) -> &str {
        let name = &self.current().name;
        let row = name.strip_suffix("Id").filter(|row| !row.is_empty());
        row.filter(|_| self.wrapped_key().is_some()).unwrap_or(name)
    }

    pub(crate) fn current(&self) -> &DeclaredForm {
        &self.forms[0]
    }

    /// For each form, its options and where to point at it: the `format` of the entity or else
    /// its `pk`, or the word `accept`.
    pub(crate) fn form_attrs(&self) -> impl Iterator<Item = (&FormAttrs, Span)> {
        let attrs = &self.attrs;
        let span = attrs.form.format.span().or(attrs.pk.span()).unwrap_or(self.input.ident.span());
        [(&attrs.form, span)]
            .into_iter()
            .chain(attrs.accept.iter().map(|(form, span)| (form, *span)))
    }

    pub(crate) fn pk(&self) -> Option<&FieldModel<'a>> {
        let name = self.attrs.pk.get()?.trim_start_matches("r#");
        self.fields.iter().find(|field| field.name == name)
    }

    /// The pk, or else the field that was probably meant.
    pub(crate) fn likely_pk(&self) -> Option<&FieldModel<'a>> {
        let near_miss = || self.fields.get(closest(self.attrs.pk.get()?, &self.field_names())?);
        let id =
            || self.fields.iter().find(|field| field.name == "id" || field.name.ends_with("_id"));
        self.pk().or_else(near_miss).or_else(id)
    }

    pub(crate) fn is_pk(&self, field: &FieldModel) -> bool {
        self.pk().is_some_and(|pk| pk.name == field.name)
    }

    /// Whether a key in `field` is meant to be seen.
    pub(crate) fn exposes(&self, field: &FieldModel) -> bool {
        field.attrs.expose_key.is_given() || self.attrs.expose_key.is_given() && self.is_pk(field)
    }

    /// Whether `field` is marked `read_only`, or the struct is and `field` is not opened.
    pub(crate) fn is_read_only(&self, FieldModel { attrs, .. }: &FieldModel) -> bool {
        attrs.read_only.is_given() || self.attrs.read_only.is_given() && !attrs.writable.is_given()
    }

    /// The same for `no_filter`.
    pub(crate) fn is_no_filter(&self, FieldModel { attrs, .. }: &FieldModel) -> bool {
        attrs.no_filter.is_given()
            || self.attrs.no_filter.is_given() && !attrs.filterable.is_given()
    }

    pub(crate) fn field_names(&self) -> Vec<&str> {
        self.fields.iter().map(|field| field.name.as_str()).collect()
    }

    /// The type of the field that holds the key.
    pub(crate) fn pk_type(&self) -> Option<&'a Type> {
        self.wrapped_key().map(|field| &field.ty).or(self.pk().map(|pk| pk.ty))
    }

    /// The key type, unless only the type checker can tell.
    pub(crate) fn key_type(&self) -> Option<PartType> {
        if self.attrs.ids_of.is_given() && self.has_rows() {
            return self.id_owner().is_none().then_some(PartType::I32);
        }
        let pk_type = self.pk_type();
        let ty = pk_type.or_else(|| Some(self.likely_pk()?.ty));
        let spelled = ty.and_then(|ty| WrittenType::of(ty).default_key());
        let stand_in = pk_type.is_none().then_some(PartType::I32);
        self.attrs.key.get().copied().or(spelled).or(stand_in)
    }

    pub(crate) fn zero_point(&self) -> u32 {
        self.attrs.zero_point.get().copied().unwrap_or_else(|| digest(&self.current().name) as u32)
    }

    pub(crate) fn write_name(&self, field: &FieldModel) -> String {
        field.renamed(field.serde.rename.write.as_ref(), self.serde.rename_all.write)
    }

    pub(crate) fn read_name(&self, field: &FieldModel) -> String {
        field.renamed(field.serde.rename.read.as_ref(), self.serde.rename_all.read)
    }

    pub(crate) fn column(&self, field: &FieldModel) -> String {
        field.renamed(field.attrs.column.get(), self.attrs.columns.get().copied())
    }
}

impl<'a> FieldModel<'a> {
    fn new(field: &'a syn::Field, errors: &mut Errors) -> Option<Self> {
        let ident = field.ident.as_ref()?;
        Some(Self {
            ident,
            name: ident.unraw().to_string(),
            ty: &field.ty,
            attrs: FieldAttrs::parse(&field.attrs, errors),
            serde: serde::SerdeField::parse(&field.attrs),
        })
    }

    fn renamed(&self, name: Option<&String>, case: Option<Case>) -> String {
        name.cloned().unwrap_or_else(|| case.unwrap_or(Case::Unchanged).apply(&self.name))
    }
}
