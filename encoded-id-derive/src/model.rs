//! An entity with its defaults filled in.
//!
//! There is a model even of bad input, with stand-ins for what is missing, so that an impl can
//! always be emitted and uses of the entity raise no further errors.

use proc_macro2::Span;
use sha2::{Digest, Sha256};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Ident, Type};

use crate::attr::{EntityAttrs, FieldAttrs, FormAttrs, Format, serde};
use crate::case::Case;
use crate::errors::{Errors, closest};
use crate::key::{KeyType, Spelling};

pub(crate) struct Entity<'a> {
    pub(crate) input: &'a DeriveInput,
    pub(crate) attrs: EntityAttrs,
    pub(crate) serde: serde::Container,
    pub(crate) fields: Vec<Field<'a>>,
    /// The current form, and then the accepted ones.
    pub(crate) forms: Vec<Form>,
}

pub(crate) struct Field<'a> {
    pub(crate) ident: &'a Ident,
    /// The ident without `r#`.
    pub(crate) name: String,
    pub(crate) ty: &'a Type,
    pub(crate) attrs: FieldAttrs,
    pub(crate) serde: serde::Field,
}

pub(crate) struct Form {
    /// The `format` of the entity or else its `pk`, or the word `accept`.
    pub(crate) span: Span,
    pub(crate) name: String,
    pub(crate) namespace: String,
    pub(crate) format: Format,
    pub(crate) padded: bool,
    pub(crate) prefix: Option<String>,
    pub(crate) url_safe: bool,
    pub(crate) rollback: bool,
}

impl<'a> Entity<'a> {
    pub(crate) fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let attrs = EntityAttrs::parse(&input.attrs, errors);
        let fields = match &input.data {
            Data::Struct(data) => {
                data.fields.iter().filter_map(|field| Field::new(field, errors)).collect()
            }
            Data::Enum(_) | Data::Union(_) => Vec::new(),
        };
        let current = Form::current(&attrs, &input.ident);
        let accepted = attrs
            .accept
            .iter()
            .map(|(form, span)| Form::accepted(form, *span, &attrs.form, &current));
        let mut forms: Vec<_> = accepted.collect();
        forms.insert(0, current);
        Self { input, serde: serde::Container::parse(&input.attrs), attrs, fields, forms }
    }

    pub(crate) fn current(&self) -> &Form {
        &self.forms[0]
    }

    pub(crate) fn pk(&self) -> Option<&Field<'a>> {
        let name = self.attrs.pk.get()?.trim_start_matches("r#");
        self.fields.iter().find(|field| field.name == name)
    }

    /// The pk, or else the field that was probably meant.
    pub(crate) fn likely_pk(&self) -> Option<&Field<'a>> {
        let near_miss = || self.fields.get(closest(self.attrs.pk.get()?, &self.field_names())?);
        let id =
            || self.fields.iter().find(|field| field.name == "id" || field.name.ends_with("_id"));
        self.pk().or_else(near_miss).or_else(id)
    }

    pub(crate) fn field_names(&self) -> Vec<&str> {
        self.fields.iter().map(|field| field.name.as_str()).collect()
    }

    /// The key type, unless only the type checker can tell.
    pub(crate) fn key_type(&self) -> Option<KeyType> {
        let spelled = self.likely_pk().and_then(|pk| Spelling::of(pk.ty).default_key());
        let stand_in = self.pk().is_none().then_some(KeyType::I32);
        self.attrs.key.get().copied().or(spelled).or(stand_in)
    }

    pub(crate) fn zero_point(&self) -> u32 {
        self.attrs.zero_point.get().copied().unwrap_or_else(|| self.current().digest() as u32)
    }

    pub(crate) fn write_name(&self, field: &Field) -> String {
        field.renamed(field.serde.rename.write.as_ref(), self.serde.rename_all.write)
    }

    pub(crate) fn read_name(&self, field: &Field) -> String {
        field.renamed(field.serde.rename.read.as_ref(), self.serde.rename_all.read)
    }

    pub(crate) fn column(&self, field: &Field) -> String {
        field.renamed(field.attrs.column.get(), self.attrs.columns.get().copied())
    }
}

impl<'a> Field<'a> {
    fn new(field: &'a syn::Field, errors: &mut Errors) -> Option<Self> {
        let ident = field.ident.as_ref()?;
        Some(Self {
            ident,
            name: ident.unraw().to_string(),
            ty: &field.ty,
            attrs: FieldAttrs::parse(&field.attrs, errors),
            serde: serde::Field::parse(&field.attrs),
        })
    }

    fn renamed(&self, name: Option<&String>, case: Option<Case>) -> String {
        name.cloned().unwrap_or_else(|| case.unwrap_or(Case::Unchanged).apply(&self.name))
    }
}

impl Form {
    fn current(attrs: &EntityAttrs, ident: &Ident) -> Self {
        let span = attrs.form.format.span().or(attrs.pk.span()).unwrap_or(ident.span());
        let name = attrs.form.name.get().cloned().unwrap_or_else(|| ident.unraw().to_string());
        Self::new(&attrs.form, span, name, Format::Xor)
    }

    fn accepted(attrs: &FormAttrs, span: Span, entity: &FormAttrs, current: &Self) -> Self {
        let name = attrs.name.get().unwrap_or(&current.name).clone();
        let mut form = Self::new(attrs, span, name, current.format);
        if !attrs.format.is_given() {
            form.padded |= current.padded;
            form.url_safe |= current.url_safe;
            form.prefix = form.prefix.or_else(|| current.prefix.clone());
        }
        // A `global` id has no name but its namespace, so there the old name is the old namespace.
        let renames_namespace = form.format == Format::Global && attrs.name.is_given();
        if entity.namespace.is_given() && !attrs.namespace.is_given() && !renames_namespace {
            form.namespace.clone_from(&current.namespace);
        }
        form
    }

    fn new(attrs: &FormAttrs, span: Span, name: String, default: Format) -> Self {
        Self {
            span,
            namespace: attrs.namespace.get().unwrap_or(&name).clone(),
            name,
            format: attrs.format.get().copied().unwrap_or(default),
            padded: attrs.padded.is_given(),
            prefix: attrs.prefix.get().cloned(),
            url_safe: attrs.url_safe.is_given(),
            rollback: attrs.rollback.is_given(),
        }
    }

    /// The first 8 bytes of the name's SHA-256, little-endian. The low half is the zero-point.
    pub(crate) fn digest(&self) -> u64 {
        let hash = Sha256::digest(&self.name);
        u64::from_le_bytes(std::array::from_fn(|index| hash[index]))
    }
}
