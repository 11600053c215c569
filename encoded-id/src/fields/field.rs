//! The shape that clients see of a field, and whether its column holds keys.

use super::discover::discover;
use super::known::{Scalar, inside_option};
use super::model::{Field, FieldTable, JsonShape, Link, Presence, UserType};
use super::shape::Content;
#[cfg(feature = "patch")]
use super::tracer::{Goal, trace};

impl FieldTable {
    /// The shape of the member that clients see.
    pub(crate) fn shape(&self, field: &Field) -> &'static JsonShape {
        if field.primary {
            return self.id;
        }
        if let Some(adapted) = field.adapted {
            return adapted;
        }
        let own = field.own_shape();
        if self.container.into && self.read_as(field).content() == Content::Ids {
            return self.read_as(field);
        }
        if field.writer.is_none() {
            // The entity's `Deserialize` may know a type that the derive saw only as a parameter.
            return if matches!(own, JsonShape::Unseen) { self.read_as(field) } else { own };
        }
        match own.content() {
            Content::Ids if field.known.is_some() => own,
            Content::Ids => &JsonShape::Ids,
            _ if !could_be_keys(own) || field.verbatim && own.leaf().scalar().is_some() => own,
            // A `with` is taken to write what it reads. A `serialize_with` alone has no reader to
            // ask.
            _ if field.custom_reader => self.read_as(field),
            _ => &JsonShape::Unseen,
        }
    }

    /// Whether serde's derive reads the entity, so that no hand-written code sees all its fields.
    #[cfg(feature = "patch")]
    pub(crate) fn is_derived(&self) -> bool {
        let answer = self.container.reader.and_then(|read| trace(read, &[], Goal::Ask).answer);
        answer.is_some_and(|answer| answer.is_direct())
    }

    /// The shape that the entity's `Deserialize` expects of the member.
    pub(crate) fn read_as(&self, field: &Field) -> &'static JsonShape {
        match (self.container.reader, field.read_name) {
            (Some(reader), Some(name)) if !field.is_flattened() => discover(reader, Some(name)),
            _ => &JsonShape::Unseen,
        }
    }

    /// If the field's column holds keys or rows: how they are held, and whose they are.
    #[cfg(feature = "odata")]
    pub(crate) fn target(&self, field: &Field) -> Option<(super::Style, FieldTable)> {
        field.key_link(self.shape(field)).map(|link| (link.style, (link.target)()))
    }

    /// Whether `#[serde(into)]` may hide the field from clients. Only a row's JSON could tell.
    pub(crate) fn may_hide(&self, field: &Field) -> bool {
        self.container.into && !(field.visible || field.primary)
    }

    /// Whether clients are sure to see the whole of the field, as it is stored.
    #[cfg(feature = "patch")]
    pub(crate) fn shows_as_stored(&self, field: &Field) -> bool {
        let is_known = match field.known {
            Some(known) => !known.is_embedded(),
            None => super::known::is_all_known((field.ty.name)()),
        };
        let is_unaltered = field.writer.is_none() || field.verbatim || field.adapted.is_some();
        let is_written = field.presence != Presence::Never && !self.container.into;
        field.primary
            || is_written && (field.visible || is_known && is_unaltered && !field.may_withhold)
    }

    pub(crate) fn holds_keys(&self, field: &Field) -> bool {
        let shape = self.shape(field);
        shape.content() == Content::Ids && !shape.is_embedded()
    }
}

impl Field {
    /// The shape of the field's type, whatever its attributes make of it.
    pub(crate) fn own_shape(&self) -> &'static JsonShape {
        self.known.unwrap_or_else(|| self.ty.shape())
    }

    /// The ids in a field of this `shape`, if its column holds their keys. Ids deeper in a type of
    /// the user's stay public, unless the field is `stored`.
    pub(crate) fn key_link(&self, shape: &JsonShape) -> Option<Link> {
        if self.known.or(self.adapted).is_some() { shape.leaf().link() } else { shape.link() }
    }

    /// Whether `shape`, which is some part of this field, is sure to hold no key.
    pub(crate) fn is_plain(&self, shape: &JsonShape) -> bool {
        shape.content() <= if self.visible { Content::Unseen } else { Content::Plain }
            && !self.may_hide_keys(shape)
    }

    /// Whether both have one type and one writer, so that equal values look the same to clients.
    pub(crate) fn has_same_type_and_writer(&self, other: &Self) -> bool {
        let key = |field: &Self| {
            (field.writer, field.stored, (field.ty.name)(), field.own_shape().scalar())
        };
        key(self) == key(other)
    }

    /// Whether the field has a `serialize_with` but no `deserialize_with`.
    #[cfg(feature = "patch")]
    pub(crate) fn has_writer_only(&self) -> bool {
        self.writer.is_some() && !self.custom_reader
    }

    #[cfg(feature = "patch")]
    pub(crate) fn is_patchable(&self) -> bool {
        !self.is_guarded() && self.is_member() && self.read_name.is_some()
    }

    /// Whether no patch may change the field, wherever its entity is held.
    #[cfg(feature = "patch")]
    pub(crate) fn is_guarded(&self) -> bool {
        self.primary || self.is_part || self.read_only
    }

    pub(crate) fn is_flattened(&self) -> bool {
        self.presence == Presence::Flattened
    }

    /// Whether serde writes the field as a member, ever.
    pub(crate) fn is_member(&self) -> bool {
        matches!(self.presence, Presence::Always | Presence::Sometimes)
    }
}

impl UserType {
    pub(crate) fn shape(&self) -> &'static JsonShape {
        if let Some(reader) = self.reader {
            return discover(reader, None);
        }
        // A date or a decimal lacks `Deserialize` if its crate's `serde` feature is off.
        let name = (self.name)();
        match Scalar::of(inside_option(name).unwrap_or(name)) {
            Some(Scalar::Decimal) => &JsonShape::Optional(&JsonShape::Scalar(Scalar::Decimal)),
            Some(_) => &JsonShape::Optional(&JsonShape::Scalar(Scalar::Other)),
            None => &JsonShape::Unseen,
        }
    }
}

/// Whether a writer could make ids of such a value, or hide keys in it.
fn could_be_keys(shape: &JsonShape) -> bool {
    matches!(shape.leaf().scalar(), None | Some(Scalar::Integer | Scalar::Text | Scalar::Guid))
}
