//! Where a field that is marked `stored` may hold keys that the crate cannot see.

use super::model::{Field, JsonShape};

impl Field {
    /// Whether the crate cannot tell what is stored inside this part of the field. No path may
    /// lead into such a part.
    pub(crate) fn is_unseen_inside(&self, part: &JsonShape) -> bool {
        let is_unseen = match part.unwrapped() {
            // `visible` may be there for another part of the field, such as a date.
            JsonShape::Opaque(opaque) if opaque.may_hide_declared_ids() => return self.stored,
            JsonShape::Opaque(opaque) => !opaque.has_flattened_members(),
            JsonShape::Map { key, .. } => key.scalar().is_none() && key.link().is_none(),
            JsonShape::ConvertedJson | JsonShape::Unseen => true,
            _ => false,
        };
        self.stored && !self.visible && is_unseen
    }

    /// Whether a value of this shape may hold a key that the crate cannot find.
    pub(crate) fn may_hide_keys(&self, shape: &JsonShape) -> bool {
        // A struct with a `flatten` field does not list its own members, and
        // `visible` does not speak for those.
        let is_flattening = |part: &JsonShape| match part {
            JsonShape::Opaque(opaque) => opaque.has_flattened_members(),
            _ => false,
        };
        self.stored && shape.any_part(|part| self.is_unseen_inside(part) || is_flattening(part))
    }

    /// Whether `name` is no member of a struct, enum or tuple that may hide keys. An engine could
    /// still take it for one, by ignoring letter case or by counting from the end.
    pub(crate) fn may_mean_hidden_key(&self, shape: &JsonShape, name: &str) -> bool {
        let is_unknown = match shape.unwrapped() {
            JsonShape::Struct(_) | JsonShape::Enum(_) => shape.exact_member(name).is_none(),
            JsonShape::Tuple(items) => !name.parse().is_ok_and(|at: usize| at < items.len()),
            _ => false,
        };
        is_unknown && self.may_hide_keys(shape)
    }

    /// Whether `part` is a member that its type does not list, and so may be a stored key.
    pub(crate) fn is_unknown_member(&self, part: &JsonShape) -> bool {
        self.stored && matches!(part, JsonShape::Ids | JsonShape::Unseen) && !self.is_plain(part)
    }
}
