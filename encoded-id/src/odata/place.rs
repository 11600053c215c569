//! Where a path leads, one name at a time.

use std::ptr;

use super::error::{Error, FilterFault};
use super::guards::{check_filterable, flattened_owner};
use super::syntax::Identifier;
use super::value::{Extent, FieldValue};
use crate::fields::{Field, FieldTable, JsonShape, Opaque, Style};

#[derive(Clone, Copy)]
pub(super) enum FilterPlace {
    /// The filtered row, or one that a path or a lambda has reached.
    Row(FieldTable),
    /// A reference such as `Address`. It can be compared as an id, or followed to its row.
    Reference(FieldTable, Column),
    /// An id. That of a lambda variable has no column.
    Key(FieldTable, Option<Column>),
    List(LinkList),
    /// The `Plaintext` companion.
    Companion(Column),
    /// A field whose column is not one of keys, or something inside one.
    Value(FieldValue),
    /// A computed value that holds no key, such as a count.
    Plain,
    Unknown,
}

/// A column, and where the part of the path that it stands for starts.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub(super) name: &'static str,
    pub(super) at: usize,
}

/// A list of ids, references or rows.
#[derive(Clone, Copy)]
pub(super) struct LinkList {
    target: FieldTable,
    item: &'static JsonShape,
    style: Style,
    /// Only a list of ids has a column. Lists of references and rows keep their names.
    pub(super) column: Option<Column>,
}

impl FilterPlace {
    pub(super) fn step(self, name: Identifier<'_>) -> Result<Self, Error> {
        match self.next(name)? {
            Self::Key(target, Some(_)) if target.codec.keys.parts.is_tuple() => {
                Err(FilterFault::Tuple.at(name.at))
            }
            next => Ok(next),
        }
    }

    fn next(self, name: Identifier<'_>) -> Result<Self, Error> {
        let is_cast = name.text.contains('.') && !name.text.starts_with('@');
        match self {
            // Control information such as `@odata.id` spells out the key.
            _ if name.is("@id") || name.text.to_ascii_lowercase().starts_with("@odata.") => {
                Err(FilterFault::KeyColumn.at(name.at))
            }
            Self::Row(field_table) | Self::Reference(field_table, _) if is_cast => {
                Ok(Self::Row(field_table))
            }
            Self::Row(field_table) => member(field_table, name, None),
            Self::Reference(field_table, foreign_key) => {
                member(field_table, name, Some(foreign_key))
            }
            Self::List(_) | Self::Value(_) if is_cast => Ok(self),
            Self::List(_) | Self::Value(_) if name.is("$count") => Ok(Self::Plain),
            Self::Value(value) => value.member(name).map(Self::Value),
            Self::Key(..) | Self::List(_) | Self::Companion(_) => {
                Err(FilterFault::IdUse.at(name.at))
            }
            Self::Plain | Self::Unknown => Ok(self),
        }
    }

    /// What the variable of `any` or `all` stands for. `None` if this place cannot be a collection.
    pub(super) fn item(self) -> Option<Self> {
        match self {
            Self::List(list) => Some(Self::of(list.target, list.item, list.style, None)),
            Self::Value(value) => Some(Self::Value(value.item())),
            Self::Plain | Self::Unknown => Some(self),
            Self::Row(_) | Self::Reference(..) | Self::Key(..) | Self::Companion(_) => None,
        }
    }

    /// Whether a filter may use this in any way, as it holds no key.
    pub(super) fn is_unrestricted(self) -> bool {
        match self {
            Self::Value(value) => value.is_unrestricted(),
            Self::Companion(_) | Self::Plain | Self::Unknown => true,
            Self::Row(_) | Self::Reference(..) | Self::Key(..) | Self::List(_) => false,
        }
    }

    /// The id or list of ids that this is, if it is one inside a `stored` field. Otherwise itself.
    pub(super) fn with_stored_keys(self) -> Self {
        let Self::Value(value) = self else { return self };
        value
            .stored_link()
            .map_or(self, |link| Self::of((link.target)(), value.shape, Style::Id, None))
    }

    /// Whether this is a reference inside a `stored` field, and `name` is its id member. The column
    /// has the key alone, so no such member.
    pub(super) fn is_stored_reference_with(self, name: Identifier<'_>) -> bool {
        let Self::Value(value) = self else { return false };
        let link = value.stored_link().filter(|link| link.style == Style::Ref);
        link.is_some_and(|link| (link.target)().id_member.name() == name.text)
    }

    /// The opaque type that this is, or is a list of.
    pub(super) fn opaque(self) -> Option<&'static Opaque> {
        let Self::Value(value) = self else { return None };
        if let JsonShape::Opaque(opaque) = value.item().shape.unwrapped() {
            Some(opaque)
        } else {
            None
        }
    }

    /// Whether only the engine downstream knows which column this is.
    pub(super) fn is_unknown(self) -> bool {
        matches!(self, Self::Unknown | Self::Value(FieldValue { extent: Extent::Uncertain, .. }))
    }

    /// The error for using this as if it were unrestricted.
    pub(super) fn misuse(self, at: usize) -> Error {
        if let Self::Value(value) = self { value.misuse(at) } else { FilterFault::IdUse.at(at) }
    }

    fn of(target: FieldTable, shape: &JsonShape, style: Style, column: Option<Column>) -> Self {
        let is_id = matches!(style, Style::Id | Style::Plaintext);
        match (shape.item(), column) {
            (Some(item), _) => {
                Self::List(LinkList { target, item, style, column: column.filter(|_| is_id) })
            }
            (None, _) if is_id => Self::Key(target, column),
            (None, Some(column)) if style == Style::Ref => Self::Reference(target, column),
            (None, _) => Self::Row(target),
        }
    }
}

/// A member of a row. If a foreign key led to the row, that is where its id is found.
fn member(
    field_table: FieldTable,
    name: Identifier<'_>,
    foreign_key: Option<Column>,
) -> Result<FilterPlace, Error> {
    let column = |field: &Field| match foreign_key {
        Some(column) if field.primary => column,
        _ => Column { name: field.column, at: name.at },
    };
    let by_name = field_table
        .member(name.text)
        .map_err(|_| FilterFault::AmbiguousField.at(name.at))?
        .map(|(_, field)| field);
    // The id that a foreign key holds is a value of the row that has the foreign key.
    let own_value = by_name.filter(|field| !(field.primary && foreign_key.is_some()));
    own_value.map_or(Ok(()), |field| check_filterable(field_table, field, name))?;
    if let Some(field) = by_name
        && let Some((style, target)) = field_table.target(field)
    {
        let shape = field_table.shape(field);
        return match style {
            // The column has a list of keys, and no rows to go into.
            Style::Ref if field.stored && shape.item().is_some() => {
                Ok(FilterPlace::Value(FieldValue::new(field, shape, Extent::Whole)))
            }
            Style::Embedded if field.stored && needs_stored_mark(target) => {
                Err(FilterFault::UnmarkedEntity.at(name.at))
            }
            _ => Ok(FilterPlace::of(target, shape, style, Some(column(field)))),
        };
    }

    // If the name is both a plain field and another field's key column, the engine downstream would
    // read it as the column.
    let is_own = |field: &&Field| by_name.is_some_and(|named| ptr::eq(named, *field));
    if let Some(field) = field_table.key_column(name.text).filter(|field| !is_own(field)) {
        let is_single =
            (field.primary || field.is_member()) && field_table.shape(field).item().is_none();
        return match field_table.target(field) {
            Some((_, target)) if is_single && by_name.is_none() => {
                check_filterable(field_table, field, name)?;
                Ok(FilterPlace::Key(target, Some(column(field))))
            }
            _ => Err(FilterFault::KeyColumn.at(name.at)),
        };
    }
    match (by_name, field_table.primary()) {
        (Some(field), _) => {
            Ok(FilterPlace::Value(FieldValue::new(field, field_table.shape(field), Extent::Whole)))
        }
        (None, Some(pk)) if field_table.is_companion(name.text) => {
            check_filterable(field_table, pk, name).map(|()| FilterPlace::Companion(column(pk)))
        }
        (None, _) => unknown_member(field_table, name),
    }
}

/// Whether a filter would treat some field of the entity otherwise if it were marked `stored`.
fn needs_stored_mark(field_table: FieldTable) -> bool {
    let mut fields = field_table.fields.iter().filter(|field| !field.stored);
    fields.any(|field| {
        let shape = field_table.shape(field);
        let is_one_id = shape.link().is_some() && !shape.is_embedded();
        (field.is_member() || field.is_flattened()) && !(is_one_id || field.is_plain(shape))
    })
}

/// Resolves a name that no field has. It may be a member of a flattened field, or be known only
/// downstream.
fn unknown_member(field_table: FieldTable, name: Identifier<'_>) -> Result<FilterPlace, Error> {
    let mut values = field_table.flattened().map(|field| {
        // An entity that is flattened into another is a struct like any other.
        let shape = if field_table.shape(field).is_embedded() {
            field.ty.shape()
        } else {
            field_table.shape(field)
        };
        FieldValue::new(field, shape, Extent::Part)
    });
    let value = match flattened_owner(field_table, name)? {
        Some(owner) => values.find(|value| ptr::eq(value.field, owner)),
        None => values.find(|value| !value.is_unrestricted()),
    };
    value.map_or(Ok(FilterPlace::Unknown), |value| {
        value.for_name(name.text).member(name).map(FilterPlace::Value)
    })
}
