//! The field table. The runtime's macros drop it unless `patch` or `odata` is on.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Expansion;
use crate::attr::serde::{FieldWriter, SerdeContainer};
use crate::key::{is_primitive, reads_back};
use crate::model::FieldModel;

impl Expansion<'_> {
    pub(super) fn field_table(&self) -> TokenStream {
        let fields = &self.entity.fields;
        // A marker or an id type has no named fields, but a reference to it still has an `id`
        // member.
        let id = (!self.entity.has_rows()).then(|| {
            quote!(__private::Field {
                primary: true,
                ..__private::Field::usual("id", __private::None)
            })
        });
        // No field has the id of a composite pk, just as if serde skipped it.
        let id = id.or(self.entity.is_composite().then(|| {
            let name = self.entity.id_member();
            quote!(__private::Field {
                primary: true,
                read_name: __private::None,
                presence: __private::Presence::Never,
                ..__private::Field::usual(#name, __private::None)
            })
        }));
        let entries = fields.iter().map(|field| self.field_entry(field)).chain(id);
        let swaps = fields.iter().enumerate().filter(|(_, field)| self.is_patchable(field));
        let swaps = swaps.map(|(index, FieldModel { ident, .. })| {
            quote!(#index => __private::swap(&mut self.#ident, &mut __other.#ident),)
        });
        let container = self.container();
        let no_filter = self.entity.attrs.no_filter.is_given();
        let no_filter = no_filter.then(|| {
            quote!(
                const __NO_FILTER: __private::bool = true;
            )
        });
        let try_value = self.try_value();
        let (json, same) = (self.json(), self.same());
        quote! {
            __private::if_fields! {{
                const __FIELDS: &'static [__private::Field] = {
                    use __private::FieldOtherwise as _;
                    &[#(#entries),*]
                };

                #container
                #no_filter
            }}
            __private::if_patch! {{
                fn __swap(&mut self, __other: &mut Self, __index: __private::usize) {
                    match __index {
                        #(#swaps)*
                        _ => {}
                    }
                }

                #try_value
                #json
                #same
            }}
        }
    }

    /// The `__CONTAINER` constant. It is left out where the default will do, which saves compile
    /// time for most entities.
    fn container(&self) -> Option<TokenStream> {
        let needs_entity_reader =
            |field: &FieldModel| field.serde.custom_reader || !is_primitive(field.ty);
        let SerdeContainer { into, from, .. } = self.entity.serde;
        (into || from || self.entity.fields.iter().any(needs_entity_reader)).then(|| {
            quote! {
                const __CONTAINER: __private::EntitySerde = {
                    use __private::FieldOtherwise as _;
                    __private::EntitySerde { reader: __private::Probe::<Self>::READER, into: #into, from: #from }
                };
            }
        })
    }

    fn field_entry(&self, field: &FieldModel) -> TokenStream {
        let entity = self.entity;
        let (name, read_name, column) =
            (entity.write_name(field), entity.read_name(field), entity.column(field));
        let (serde, ty) = (&field.serde, field.ty);
        let read_name = match serde.skip_read {
            true => Some(quote!(read_name: __private::None,)),
            false => (read_name != name).then(|| quote!(read_name: __private::Some(#read_name),)),
        };
        let column = (column != name).then(|| quote!(column: #column,));
        let aliases = &serde.aliases;
        let aliases = (!aliases.is_empty()).then(|| quote!(aliases: &[#(#aliases),*],));
        let writer = serde.writer_path.as_ref().map(|path| quote!(writer: __private::Some(#path),));
        let is_part = entity.is_pk(field) && entity.is_composite();
        let flags = [
            ("primary", entity.is_pk(field) && !is_part),
            ("is_part", is_part),
            ("read_only", entity.is_read_only(field)),
            ("may_withhold", serde.may_withhold),
            ("no_filter", entity.is_no_filter(field)),
            ("has_default", serde.default || entity.serde.default),
            ("visible", field.attrs.visible.is_given()),
            ("stored", field.attrs.stored.is_given() || entity.attrs.stored.is_given()),
            ("verbatim", serde.verbatim),
            ("custom_reader", serde.custom_reader),
        ];
        let flags = flags.iter().filter(|(_, set)| *set).map(|(flag, _)| format_ident!("{flag}"));
        let presence = match serde {
            _ if serde.skip_write => Some(quote!(__private::Presence::Never)),
            // Clients cannot see a bare part, as the struct has no `Serialize`. So they may not ask for it.
            _ if is_part && self.must_not_be_bare(field) => Some(quote!({
                use __private::Otherwise as _;
                match __private::Probe::<#ty>::IS_BARE_PK {
                    true => __private::Presence::Never,
                    false => __private::Presence::Always,
                }
            })),
            _ if serde.flatten => Some(quote!(__private::Presence::Flattened)),
            _ if serde.skip_write_if => Some(quote!(__private::Presence::Sometimes)),
            _ => None,
        };
        let presence = presence.map(|presence| quote!(presence: #presence,));
        let adapted = match &serde.writer {
            FieldWriter::As(adapter) => {
                Some(quote!(adapted: __private::Probe::<(#adapter, #ty)>::ADAPTED,))
            }
            FieldWriter::Derived | FieldWriter::Verbatim | FieldWriter::Custom => None,
        };
        let unknown = (!is_primitive(ty))
            .then(|| quote!(ty: __private::type_of::<#ty>(__private::Probe::<#ty>::READER),));
        let usual = quote!(__private::Field::usual(#name, __private::Probe::<#ty>::SHAPE));
        let unusual = quote!(#read_name #aliases #column #writer #(#flags: true,)* #presence #adapted #unknown);
        if unusual.is_empty() { usual } else { quote!(__private::Field { #unusual ..#usual }) }
    }

    fn is_patchable(&self, field: &FieldModel) -> bool {
        let serde = &field.serde;
        let hidden = serde.skip_read || serde.skip_write || serde.flatten;
        !(hidden || self.entity.is_read_only(field) || self.entity.is_pk(field))
    }

    /// The fields whose value may not be fully shown by their member in the entity's JSON, and
    /// which so need `__json` and `__same`.
    fn nontrivial_fields(&self) -> impl Iterator<Item = (usize, &FieldModel<'_>)> {
        let container = &self.entity.serde;
        self.entity.fields.iter().enumerate().filter(|(_, FieldModel { ty, serde, .. })| {
            let is_simple = is_primitive(ty)
                && matches!(serde.writer, FieldWriter::Derived)
                && !(serde.skip_write || serde.skip_write_if || container.into || container.from);
            !(is_simple || serde.skip_read || serde.flatten)
        })
    }

    /// Only an entity with a field that may not read back from its JSON needs this.
    fn try_value(&self) -> Option<TokenStream> {
        let fields = &self.entity.fields;
        let may_not_read_back = |FieldModel { ty, serde, .. }: &FieldModel| {
            !serde.skip_read && (serde.custom_reader || !reads_back(ty))
        };
        let patchable = fields.iter().enumerate().filter(|(_, field)| self.is_patchable(field));
        let arms = patchable.map(|(index, FieldModel { ident, ty, .. })| {
            let probe = quote!(__private::Probe::<#ty>);
            quote! {
                #index => #probe::try_value(self, |__row| &mut __row.#ident, __json, #probe::same, __keep),
            }
        });
        fields.iter().any(may_not_read_back).then(|| {
            quote! {
                fn __try_value(
                    &mut self,
                    __index: __private::usize,
                    __json: __private::Ordered<'_>,
                    __keep: __private::KeepValue<'_, Self>,
                ) -> __private::Tried {
                    use __private::FieldOtherwise as _;
                    match __index {
                        #(#arms)*
                        _ => __private::None,
                    }
                }
            }
        })
    }

    fn json(&self) -> Option<TokenStream> {
        let arms = self.nontrivial_fields().map(|(index, FieldModel { ident, ty, serde, .. })| {
            let own = quote!(__private::Probe::<#ty>::to_json(&self.#ident));
            match &serde.writer {
                FieldWriter::As(adapter) if serde.custom_reader => quote! {
                    #index => __private::Probe::<(#adapter, #ty)>::adapted_json(&self.#ident)
                        .or_else(|| #own),
                },
                _ => quote!(#index => #own,),
            }
        });
        by_index(&quote!(__json(&self, __index: __private::usize)), &quote!(Snapshot), arms)
    }

    fn same(&self) -> Option<TokenStream> {
        let arms = self.nontrivial_fields().map(|(index, FieldModel { ident, ty, .. })| {
            quote!(#index => __private::Probe::<#ty>::same(&self.#ident, &__other.#ident),)
        });
        let signature = quote!(__same(&self, __other: &Self, __index: __private::usize));
        by_index(&signature, &quote!(bool), arms)
    }

    /// Lets another entity's field table recognize this type in a field: as an id, or as a row held
    /// by value.
    pub(super) fn classify(&self) -> TokenStream {
        let style = if self.entity.is_id_type() { quote!(Id) } else { quote!(Embedded) };
        let ident = &self.entity.input.ident;
        let (impl_generics, ty_generics, where_clause) =
            self.entity.input.generics.split_for_impl();
        quote! {
            __private::if_fields! {{
                #[automatically_derived]
                impl #impl_generics __private::Classify for #ident #ty_generics #where_clause {
                    const SHAPE: &'static __private::JsonShape =
                        &__private::JsonShape::Link(__private::link::<Self>(__private::Style::#style));
                }
            }}
        }
    }
}

/// A method that matches on a field's index, and returns `None` for a field without an arm. It is
/// left out if there are no arms.
fn by_index(
    signature: &TokenStream,
    answer: &TokenStream,
    arms: impl Iterator<Item = TokenStream>,
) -> Option<TokenStream> {
    let arms: Vec<_> = arms.collect();
    (!arms.is_empty()).then(|| {
        quote! {
            fn #signature -> __private::Option<__private::#answer> {
                use __private::FieldOtherwise as _;
                match __index {
                    #(#arms)*
                    _ => __private::None,
                }
            }
        }
    })
}
