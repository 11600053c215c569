//! Finding one's way in a shape.

use std::collections::BTreeSet;

use super::model::{Link, Member, Scalar, Shape, Style};
use crate::id_member::same_but_for_case;

/// What a value may hold, from the most harmless.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Content {
    Plain,
    Unseen,
    Ids,
}

impl Shape {
    fn unnamed(&self) -> &Self {
        match self {
            Self::Named(_, shape) => shape.get().map_or(&Self::Unseen, |shape| shape.unnamed()),
            _ => self,
        }
    }

    /// The shape without the names and `Option`s around it.
    pub(crate) fn core(&self) -> &Self {
        match self.unnamed() {
            Self::Optional(inner) => inner.core(),
            core => core,
        }
    }

    #[cfg(feature = "patch")]
    pub(crate) fn is_nullable(&self) -> bool {
        matches!(self.unnamed(), Self::Optional(_))
    }

    /// The shape of an item, if this is a list.
    pub(crate) fn item(&self) -> Option<&'static Self> {
        match self.core() {
            Self::List(item, _) => Some(item),
            _ => None,
        }
    }

    /// What is inside all the `Option`s and lists of a type that does not hold itself.
    pub(crate) fn leaf(&self) -> &Self {
        match self {
            Self::Optional(inner) | Self::List(inner, _) => inner.leaf(),
            _ => self.core(),
        }
    }

    pub(crate) fn link(&self) -> Option<Link> {
        match self.core() {
            Self::Link(link) => Some(*link),
            _ => None,
        }
    }

    pub(crate) fn scalar(&self) -> Option<Scalar> {
        match self.core() {
            Self::Scalar(scalar) => Some(*scalar),
            _ => None,
        }
    }

    /// The member of a struct that has this name, or else this name in another letter case.
    pub(crate) fn member(&self, name: &str) -> Option<&'static Member> {
        let Self::Struct(members) = self.core() else { return None };
        let exact = members.iter().find(|member| member.name == name);
        exact.or_else(|| members.iter().find(|member| same_but_for_case(member.name, name)))
    }

    /// The shape of the member or item with this exact name or index.
    pub(crate) fn at(&self, name: &str) -> &'static Self {
        let found = match self.core() {
            Self::List(inner, _) | Self::Map(inner) => Some(*inner),
            Self::Tuple(items) => name.parse().ok().and_then(|at: usize| items.get(at).copied()),
            Self::Struct(members) => {
                members.iter().find(|member| member.name == name).map(|member| member.shape)
            }
            Self::Open(member) => Some(member(name)),
            Self::Scalar(Scalar::Mixed) => None,
            Self::Scalar(_) | Self::Json => Some(&Self::Json),
            _ => None,
        };
        // A name that a type with ids does not know could be the column of one.
        found.unwrap_or_else(|| match self.content() {
            Content::Ids => &Self::Ids,
            Content::Plain | Content::Unseen => &Self::Unseen,
        })
    }

    pub(crate) fn content(&self) -> Content {
        self.content_beyond(&mut BTreeSet::new())
    }

    fn content_beyond(&self, seen: &mut BTreeSet<*const Self>) -> Content {
        let mut worst = |shapes: &mut dyn Iterator<Item = &Self>| {
            shapes.map(|shape| shape.content_beyond(seen)).max().unwrap_or(Content::Plain)
        };
        match self {
            Self::Scalar(_) | Self::Json => Content::Plain,
            Self::Link(_) | Self::Ids => Content::Ids,
            Self::Open(_) | Self::Unseen => Content::Unseen,
            Self::Optional(inner) | Self::List(inner, _) | Self::Map(inner) => {
                inner.content_beyond(seen)
            }
            Self::Tuple(items) => worst(&mut items.iter().copied()),
            Self::Struct(members) => worst(&mut members.iter().map(|member| member.shape)),
            Self::Named(..) if seen.insert(self) => self.unnamed().content_beyond(seen),
            Self::Named(..) => Content::Plain,
        }
    }

    /// Whether this is an entity held by value, or a list of them.
    pub(crate) fn is_embedded(&self) -> bool {
        self.leaf().link().is_some_and(|link| link.style == Style::Embedded)
    }
}
