//! Where a path leads, one name at a time.

use super::error::{Error, Fault};
use super::syntax::Name;
use crate::table::{Field, Presence, Shape, Style, Table};

#[derive(Clone, Copy)]
pub(super) enum Place {
    /// The filtered row, or one that a path or a lambda has reached.
    Row(Table),
    /// A foreign key by its wire name, which is both a key and a way to its row.
    Reference(Table, Column),
    /// An id. That of a lambda variable has no column.
    Key(Table, Option<Column>),
    List(List),
    /// The `Plaintext` companion.
    Companion(Column),
    /// A field that holds no ids, or something inside one.
    Plain(Option<&'static Field>),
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
pub(super) struct List {
    target: Table,
    item: &'static Shape,
    style: Style,
    /// Only a list of ids has one; the others are navigated by name.
    pub(super) column: Option<Column>,
}

impl Place {
    pub(super) fn step(self, name: Name<'_>) -> Result<Self, Error> {
        let is_cast = name.text.contains('.') && !name.text.starts_with('@');
        match self {
            // Control information such as `@odata.id` spells out the key.
            _ if name.is("@id") || name.text.to_ascii_lowercase().starts_with("@odata.") => {
                Err(Fault::KeyColumn.at(name.at))
            }
            Self::Row(table) | Self::Reference(table, _) if is_cast => Ok(Self::Row(table)),
            Self::Row(table) => member(table, name, None),
            Self::Reference(table, foreign_key) => member(table, name, Some(foreign_key)),
            Self::List(_) if is_cast => Ok(self),
            Self::List(_) if name.is("$count") => Ok(Self::Plain(None)),
            Self::Key(..) | Self::List(_) | Self::Companion(_) => Err(Fault::IdUse.at(name.at)),
            Self::Plain(_) => Ok(Self::Plain(None)),
            Self::Unknown => Ok(Self::Unknown),
        }
    }

    /// What a lambda over this place ranges over, if it can have one.
    pub(super) fn item(self) -> Option<Self> {
        match self {
            Self::List(list) => Some(Self::of(list.target, list.item, list.style, None)),
            Self::Plain(_) => Some(Self::Plain(None)),
            Self::Unknown => Some(Self::Unknown),
            Self::Row(_) | Self::Reference(..) | Self::Key(..) | Self::Companion(_) => None,
        }
    }

    fn of(target: Table, shape: &Shape, style: Style, column: Option<Column>) -> Self {
        let is_id = matches!(style, Style::Id | Style::Plaintext);
        match (shape.item(), column) {
            (Some(item), _) => {
                Self::List(List { target, item, style, column: column.filter(|_| is_id) })
            }
            (None, _) if is_id => Self::Key(target, column),
            (None, Some(column)) if style == Style::Ref => Self::Reference(target, column),
            (None, _) => Self::Row(target),
        }
    }
}

/// A member of a row. If a foreign key led to the row, that is where its id is found.
fn member(table: Table, name: Name<'_>, foreign_key: Option<Column>) -> Result<Place, Error> {
    let column = |field: &Field| match foreign_key {
        Some(column) if field.primary => column,
        _ => Column { name: field.column, at: name.at },
    };
    let by_name = table
        .member(name.text)
        .map_err(|_| Fault::AmbiguousField.at(name.at))?
        .map(|(_, field)| field);
    if let Some(field) = by_name
        && let Some((style, target)) = table.target(field)
    {
        return Ok(Place::of(target, table.shape(field), style, Some(column(field))));
    }

    // A key's column comes before a plain field: downstream, that is what the name would mean.
    if let Some(field) = table.key_column(name.text) {
        let visible = field.primary || field.presence != Presence::Never;
        return match table.target(field) {
            Some((_, target))
                if visible && by_name.is_none() && table.shape(field).item().is_none() =>
            {
                Ok(Place::Key(target, Some(column(field))))
            }
            _ => Err(Fault::KeyColumn.at(name.at)),
        };
    }
    Ok(match (by_name, table.primary()) {
        (Some(field), _) => Place::Plain(Some(field)),
        (None, Some(pk)) if table.is_companion(name.text) => Place::Companion(column(pk)),
        (None, _) => Place::Unknown,
    })
}
