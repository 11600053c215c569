//! What a field is to clients.

use super::model::{Field, Presence, Shape, Style, Table};

impl Table {
    /// The shape of the member that clients see.
    pub(crate) fn shape(&self, field: &Field) -> &'static Shape {
        if field.primary {
            return self.id;
        }
        field.adapted.or(field.known).unwrap_or(&Shape::Json)
    }

    /// The table that a field's ids belong to, and how they are held. A bare pk counts as an id.
    pub(crate) fn target(&self, field: &Field) -> Option<(Style, Table)> {
        self.shape(field).leaf().link().map(|link| (link.style, (link.target)()))
    }

    pub(crate) fn holds_keys(&self, field: &Field) -> bool {
        self.target(field).is_some_and(|(style, _)| style != Style::Embedded)
    }
}

impl Field {
    /// Whether serde writes the value as it is, not as an id.
    #[cfg(feature = "patch")]
    pub(crate) fn is_written_bare(&self) -> bool {
        self.presence != Presence::Never
            && self.known.and_then(Shape::link).is_none()
            && !self.custom_writer
    }
}
