//! An entity with its defaults filled in.
//!
//! There is a model even of bad input, with stand-ins for what is missing, so that an impl can
//! always be emitted and uses of the entity raise no further errors.

use encoded_id_core::key::{KeyParts, MAX_PARTS};
use encoded_id_lock::declaration::{DeclaredForm, digest};
use proc_macro2::Span;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Data, DataStruct, DeriveInput, Fields, Ident, Member, Type, TypePath};

use crate::attr::{EntityAttrs, FieldAttrs, FormAttrs, serde};
use crate::case::Case;
use crate::errors::{Errors, closest};
use crate::key::{
    PartType, WrittenPart, WrittenType, first_argument, is_named, last_segment, mentions,
};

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

    /// The fields of an id type, such as `struct PostId(i32)`. Empty for anything else.
    pub(crate) fn wrapped_fields(&self) -> Vec<&'a syn::Field> {
        match &self.input.data {
            Data::Struct(DataStruct { fields: Fields::Unnamed(fields), .. })
                if fields.unnamed.len() <= MAX_PARTS && self.input.generics.params.is_empty() =>
            {
                fields.unnamed.iter().collect()
            }
            _ => Vec::new(),
        }
    }

    pub(crate) fn is_id_type(&self) -> bool {
        !self.wrapped_fields().is_empty()
    }

    /// The field of an id type that has only one.
    pub(crate) fn wrapped_key(&self) -> Option<&'a syn::Field> {
        if let [field] = self.wrapped_fields()[..] { Some(field) } else { None }
    }

    pub(crate) fn has_rows(&self) -> bool {
        !self.is_marker() && !self.is_id_type()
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
        row.filter(|_| self.is_id_type()).unwrap_or(name)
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

    /// The fields that `pk` names. Empty if one of them does not exist.
    pub(crate) fn pk_fields(&self) -> Vec<&FieldModel<'a>> {
        let find = |name: &String| self.fields.iter().find(|field| field.name == *name);
        let names = self.attrs.pk.get().into_iter().flatten();
        names.map(find).collect::<Option<_>>().unwrap_or_default()
    }

    /// The pk, if it is one field.
    pub(crate) fn pk(&self) -> Option<&FieldModel<'a>> {
        if let [field] = self.pk_fields()[..] { Some(field) } else { None }
    }

    /// The fields of a composite pk or of an id type with several. Empty for anything else.
    pub(crate) fn part_fields(&self) -> Vec<(Member, &'a Type)> {
        let named =
            self.pk_fields().into_iter().map(|field| (field.ident.clone().into(), field.ty));
        let wrapped = self.wrapped_fields().into_iter().enumerate();
        let parts: Vec<_> =
            named.chain(wrapped.map(|(index, field)| (index.into(), &field.ty))).collect();
        if parts.len() > 1 { parts } else { Vec::new() }
    }

    pub(crate) fn is_composite(&self) -> bool {
        self.pk_fields().len() > 1
    }

    /// The pk, or else the field that was probably meant.
    pub(crate) fn likely_pk(&self) -> Option<&FieldModel<'a>> {
        let near_miss =
            || self.fields.get(closest(self.attrs.pk.get()?.first()?, &self.field_names())?);
        let id =
            || self.fields.iter().find(|field| field.name == "id" || field.name.ends_with("_id"));
        self.pk().or_else(near_miss).or_else(id)
    }

    /// Whether `field` is the pk, or a part of it.
    pub(crate) fn is_pk(&self, field: &FieldModel) -> bool {
        self.attrs.pk.get().is_some_and(|names| names.contains(&field.name))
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

    /// The key's parts. `None` if the key is one field whose spelling does not even say whether it is
    /// a tuple.
    pub(crate) fn key_parts(&self) -> Option<Vec<WrittenPart>> {
        let stand_in = WrittenPart::Known(PartType::I32);
        if self.attrs.ids_of.is_given() && self.has_rows() {
            return self.id_owner().is_none().then(|| vec![stand_in]);
        }
        let part = |ty| if self.is_own_id(ty) { stand_in.clone() } else { WrittenPart::of(ty) };
        let parts: Vec<_> = self.part_fields().into_iter().map(|(_, ty)| part(ty)).collect();
        if !parts.is_empty() {
            return Some(parts);
        }
        let pk_type = self.pk_type();
        let ty = pk_type.or_else(|| Some(self.likely_pk()?.ty));
        let spelled = ty.and_then(|ty| WrittenType::of(ty).default_key()).map(WrittenPart::Known);
        let single = spelled.or(pk_type.is_none().then_some(stand_in));
        self.attrs.key.get().cloned().or(single.map(|part| vec![part]))
    }

    /// Whether the type is spelled as an `Id` or a `Ref` of this very entity.
    pub(crate) fn is_own_id(&self, ty: &Type) -> bool {
        let target =
            last_segment(ty).filter(|_| is_named(ty, &["Id", "Ref"])).and_then(first_argument);
        matches!(target, Some(Type::Path(ty)) if ty.path.is_ident("Self") || ty.path.is_ident(&self.input.ident))
    }

    /// The key type, unless only the type checker can tell.
    pub(crate) fn key_type(&self) -> Option<KeyParts> {
        let types: Option<Vec<_>> = self.key_parts()?.iter().map(WrittenPart::known).collect();
        Some(KeyParts::new(&types?))
    }

    /// The name of the member that holds the id. A composite pk has no such field, so that of a
    /// reference to it is made up.
    pub(crate) fn id_member(&self) -> String {
        if !self.is_composite() {
            return self.pk().map_or_else(|| "id".into(), |pk| self.write_name(pk));
        }
        let case = self.serde.rename_all.write.unwrap_or(Case::Unchanged);
        let mut name = String::from("id");
        while self.fields.iter().any(|field| self.write_name(field) == case.apply(&name)) {
            name.insert_str(0, "row_");
        }
        case.apply(&name)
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
