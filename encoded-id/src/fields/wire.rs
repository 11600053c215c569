//! What a field is to clients, and to its column.

use super::model::{Field, Link, Presence, Scalar, Shape, Table, Type};
use super::shape::Content;
use super::survey::survey;

impl Table {
    /// The shape of the member that clients see.
    pub(crate) fn shape(&self, field: &Field) -> &'static Shape {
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
        if !field.custom_writer {
            // The entity's `Deserialize` may know a type that the derive saw only as a parameter.
            return if matches!(own, Shape::Unseen) { self.read_as(field) } else { own };
        }
        match own.content() {
            Content::Ids if field.known.is_some() => own,
            Content::Ids => &Shape::Ids,
            // What a `with` reads, it also writes. A lone writer cannot be asked.
            _ if field.custom_reader && !matches!(self.read_as(field), Shape::Unseen) => {
                self.read_as(field)
            }
            _ if could_be_keys(own) => &Shape::Unseen,
            _ => own,
        }
    }

    fn read_as(&self, field: &Field) -> &'static Shape {
        match (self.container.reader, field.read_name) {
            (Some(reader), Some(name)) if !field.is_flattened() => survey(reader, Some(name)),
            _ => &Shape::Unseen,
        }
    }

    /// If the field's column holds keys or rows: how they are held, and whose they are.
    #[cfg(feature = "odata")]
    pub(crate) fn target(&self, field: &Field) -> Option<(super::Style, Table)> {
        field.key_link(self.shape(field)).map(|link| (link.style, (link.target)()))
    }

    /// Whether there is no telling, without a row, if clients see the field.
    pub(crate) fn may_hide(&self, field: &Field) -> bool {
        self.container.into && !(field.visible || field.primary)
    }

    pub(crate) fn holds_keys(&self, field: &Field) -> bool {
        let shape = self.shape(field);
        shape.content() == Content::Ids && !shape.is_embedded()
    }
}

impl Field {
    /// The shape of the field's type, whatever its attributes make of it.
    pub(crate) fn own_shape(&self) -> &'static Shape {
        self.known.unwrap_or_else(|| self.ty.shape())
    }

    /// The ids in a field of this `shape`, if its column holds their keys. Ids deeper in a type of
    /// the user's may be in a column of JSON, and as what is not known.
    pub(crate) fn key_link(&self, shape: &Shape) -> Option<Link> {
        if self.known.or(self.adapted).is_some() { shape.leaf().link() } else { shape.link() }
    }

    /// Whether `shape`, which is some part of this field, is sure to hold no key.
    pub(crate) fn is_plain(&self, shape: &Shape) -> bool {
        shape.content() <= if self.visible { Content::Unseen } else { Content::Plain }
    }

    pub(crate) fn is_flattened(&self) -> bool {
        self.presence == Presence::Flattened
    }

    /// Whether serde writes the field as a member, ever.
    pub(crate) fn is_member(&self) -> bool {
        matches!(self.presence, Presence::Always | Presence::Sometimes)
    }
}

impl Type {
    pub(crate) fn shape(&self) -> &'static Shape {
        let surveyed = self.reader.map_or(&Shape::Unseen, |reader| survey(reader, None));
        if surveyed.scalar().is_some() {
            return surveyed;
        }
        // These crates' types hold no ids, but may lack `Deserialize` or read a list of numbers.
        let name = (self.name)();
        let inner = name.strip_prefix("core::option::Option<");
        let optional: &Shape = match inner.unwrap_or(name).split("::").next() {
            Some("chrono" | "time" | "jiff") => &Shape::Optional(&Shape::Scalar(Scalar::Other)),
            Some("rust_decimal" | "bigdecimal") => {
                &Shape::Optional(&Shape::Scalar(Scalar::Decimal))
            }
            // Nor does a type that is too small for any key, such as an enum of names.
            _ if matches!(surveyed.core(), Shape::Unseen) && self.size < size_of::<i16>() => {
                &Shape::Optional(&Shape::Scalar(Scalar::Other))
            }
            _ => return surveyed,
        };
        if inner.is_some() { optional } else { optional.core() }
    }
}

/// Whether a writer could make ids of such a value, or hide keys in it.
fn could_be_keys(shape: &Shape) -> bool {
    matches!(
        shape.leaf().scalar(),
        None | Some(Scalar::Integer | Scalar::Text | Scalar::Guid | Scalar::Mixed)
    )
}
