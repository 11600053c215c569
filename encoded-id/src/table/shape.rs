//! Finding one's way in a shape.

use super::model::{Link, Shape};

impl Shape {
    /// The shape without the `Option`s around it.
    pub(crate) fn core(&self) -> &Self {
        match self {
            Self::Optional(inner) => inner.core(),
            _ => self,
        }
    }

    pub(crate) fn is_nullable(&self) -> bool {
        matches!(self, Self::Optional(_))
    }

    /// The shape of an item, if this is a list.
    pub(crate) fn item(&self) -> Option<&'static Self> {
        match self.core() {
            Self::List(item) => Some(item),
            _ => None,
        }
    }

    /// What is inside all the `Option`s and lists.
    pub(crate) fn leaf(&self) -> &Self {
        self.item().map_or_else(|| self.core(), Self::leaf)
    }

    pub(crate) fn link(&self) -> Option<Link> {
        match self.core() {
            Self::Link(link) => Some(*link),
            _ => None,
        }
    }
}
