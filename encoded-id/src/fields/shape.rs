//! Looking inside a `JsonShape`: its members, its items, and whether it holds ids.

use std::collections::BTreeSet;

use serde_json::Value;

use super::known::Scalar;
use super::model::{FieldTable, JsonShape, Link, Member, Style};
use crate::id_member::same_but_for_case;

/// What a value may hold, from the safest to the least safe.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Content {
    Plain,
    Unseen,
    Ids,
}

impl JsonShape {
    /// The shape inside any `Optional`, `Named` and `Nested`.
    pub(crate) fn unwrapped(&self) -> &Self {
        match self {
            Self::Optional(inner) | Self::Nested(_, inner) => inner.unwrapped(),
            Self::Named(_, shape) => shape.get().map_or(&Self::Unseen, |shape| shape.unwrapped()),
            unwrapped => unwrapped,
        }
    }

    /// The fields of the entity that this is, if it is one that is held by value.
    pub(crate) fn entity(&self) -> Option<FieldTable> {
        match self {
            Self::Optional(inner) => inner.entity(),
            Self::Named(_, shape) => shape.get()?.entity(),
            Self::Nested(target, _) | Self::Link(Link { style: Style::Embedded, target }) => {
                Some(target())
            }
            _ => None,
        }
    }

    #[cfg(feature = "patch")]
    pub(crate) fn is_json(&self) -> bool {
        matches!(self, Self::Json | Self::ConvertedJson)
    }

    pub(crate) fn is_nullable(&self) -> bool {
        matches!(self, Self::Optional(_))
    }

    /// The shape of an item, if this is a list.
    pub(crate) fn item(&self) -> Option<&'static Self> {
        if let Self::List(item, _) = self.unwrapped() { Some(item) } else { None }
    }

    /// Whether this is a tuple, even an opaque one.
    pub(crate) fn is_tuple(&self) -> bool {
        match self.unwrapped() {
            Self::Opaque(opaque) => !opaque.items.is_empty(),
            shape => matches!(shape, Self::Tuple(_)),
        }
    }

    /// What is inside all the `Option`s and lists.
    pub(crate) fn leaf(&self) -> &Self {
        match self {
            Self::Optional(inner) | Self::List(inner, _) => inner.leaf(),
            _ => self.unwrapped(),
        }
    }

    pub(crate) fn link(&self) -> Option<Link> {
        if let Self::Link(link) = self.unwrapped() { Some(*link) } else { None }
    }

    /// Whose ids name the entries, if this is such a map.
    pub(crate) fn entry_link(&self) -> Option<Link> {
        if let Self::Map { key, .. } = self.unwrapped() { key.link() } else { None }
    }

    pub(crate) fn scalar(&self) -> Option<Scalar> {
        let is_unit = |variant: &Member| matches!(variant.shape, Self::Unit);
        match self.unwrapped() {
            Self::Scalar(scalar) => Some(*scalar),
            Self::Enum(variants) if variants.iter().all(is_unit) => Some(Scalar::Enum),
            _ => None,
        }
    }

    /// Whether this is an opaque type that parses a string, and so is either text or an id.
    pub(crate) fn parses_text(&self) -> bool {
        matches!(self.unwrapped(), Self::Opaque(opaque) if opaque.asks_for_text())
    }

    /// Whether the members of an object have shapes of their own here.
    #[cfg(feature = "patch")]
    pub(crate) fn has_members(&self) -> bool {
        match self.unwrapped() {
            Self::Struct(_) | Self::Enum(_) | Self::Map { .. } => true,
            Self::Opaque(opaque) => opaque.members.is_some(),
            _ => false,
        }
    }

    /// The member or variant that has this name, or else this name in another letter case.
    pub(crate) fn member(&self, name: &str) -> Option<&'static Member> {
        let (Self::Struct(members) | Self::Enum(members)) = self.unwrapped() else { return None };
        let exact = members.iter().find(|member| member.name == name);
        exact.or_else(|| members.iter().find(|member| same_but_for_case(member.name, name)))
    }

    pub(crate) fn exact_member(&self, name: &str) -> Option<&'static Member> {
        self.member(name).filter(|member| member.name == name)
    }

    /// Resolves an alias: the name that a struct writes for the member that it reads as `name`.
    /// Serde reveals that name only for some members, so a name found in `object`, which the struct
    /// wrote, comes first.
    #[cfg(feature = "patch")]
    pub(crate) fn real_name<'a>(&self, name: &'a str, object: &Value) -> &'a str {
        let Self::Struct(members) = self.unwrapped() else { return name };
        let Some(member) = members.iter().find(|member| member.name == name) else { return name };
        let mut names =
            members.iter().filter(|other| other.field.is_some() && other.field == member.field);
        let written = names.find(|other| object.get(other.name).is_some());
        written.filter(|_| object.get(name).is_none()).map_or(member.real_name, |other| other.name)
    }

    /// The shape of the member or item with this exact name or index.
    pub(crate) fn at(&self, name: &str) -> &'static Self {
        let item_at = |items: &[&'static Self]| items.get(name.parse::<usize>().ok()?).copied();
        let found = match self.unwrapped() {
            Self::List(item, _) => Some(*item),
            Self::Map { key, value } => {
                let is_key = |link: Link| (link.target)().codec.parse(name, None).is_ok();
                key.link().is_none_or(is_key).then_some(*value)
            }
            Self::Tuple(items) => item_at(items),
            Self::Struct(_) | Self::Enum(_) => self.exact_member(name).map(|member| member.shape),
            Self::Link(Link { style: Style::Ref, target }) => {
                let target = target();
                (name == target.id_member.name()).then_some(target.id)
            }
            // An item of an opaque tuple is known only so that an entity there keeps its guards.
            Self::Opaque(opaque) => opaque
                .member(name)
                .or_else(|| item_at(opaque.items).filter(|item| item.holds_entity(|_| true))),
            Self::Scalar(_) | Self::Unit | Self::Json => Some(&Self::Json),
            Self::ConvertedJson => Some(&Self::ConvertedJson),
            _ => None,
        };
        // In a type that holds ids, an unknown name could be the column of one of them.
        found.unwrap_or_else(|| match self.content() {
            Content::Ids => &Self::Ids,
            Content::Plain | Content::Unseen => &Self::Unseen,
        })
    }

    /// The shape of the item at this index.
    pub(crate) fn at_index(&self, index: usize) -> &'static Self {
        self.item().unwrap_or_else(|| self.at(&std::format!("{index}")))
    }

    /// The items or members of `value`, each with its shape.
    pub(crate) fn children<'a>(
        &self,
        value: &'a Value,
    ) -> impl Iterator<Item = (&'static Self, &'a Value)> {
        let items = value.as_array().into_iter().flatten().enumerate();
        let members = value.as_object().into_iter().flatten();
        let items = items.map(|(index, item)| (self.at_index(index), item));
        items.chain(members.map(|(name, member)| (self.at(name), member)))
    }

    pub(crate) fn content(&self) -> Content {
        let mut worst = Content::Plain;
        self.any_part(|part| {
            worst = worst.max(match part {
                Self::Link(_) | Self::Ids => Content::Ids,
                Self::Opaque(_) | Self::Unseen => Content::Unseen,
                _ => Content::Plain,
            });
            worst == Content::Ids
        });
        worst
    }

    /// Whether `test` holds for this shape, or for one at any depth inside it.
    pub(crate) fn any_part(&self, mut test: impl FnMut(&Self) -> bool) -> bool {
        match self {
            // The usual shapes, which need no record of what has been seen.
            Self::Scalar(_) | Self::Link(_) => test(self),
            _ => self.any_part_skipping(&mut test, &mut BTreeSet::new()),
        }
    }

    fn any_part_skipping(
        &self,
        test: &mut impl FnMut(&Self) -> bool,
        seen: &mut BTreeSet<*const Self>,
    ) -> bool {
        if matches!(self, Self::Named(..)) && !seen.insert(self) {
            return false;
        }
        if test(self) {
            return true;
        }
        let mut holds = |shape: &Self| shape.any_part_skipping(test, seen);
        match self {
            Self::Optional(inner) | Self::List(inner, _) | Self::Nested(_, inner) => holds(inner),
            Self::Map { key, value } => key.link().is_some() && holds(key) || holds(value),
            Self::Tuple(items) => items.iter().any(|item| holds(item)),
            Self::Struct(members) | Self::Enum(members) => {
                members.iter().any(|member| holds(member.shape))
            }
            Self::Named(_, shape) => holds(shape.get().unwrap_or(&&Self::Unseen)),
            _ => false,
        }
    }

    /// Whether it holds an entity that passes `test`, at any depth, even in an opaque tuple.
    pub(crate) fn holds_entity(&self, test: impl Fn(FieldTable) -> bool) -> bool {
        self.holds_entity_skipping(&test, &mut BTreeSet::new())
    }

    fn holds_entity_skipping(
        &self,
        test: &impl Fn(FieldTable) -> bool,
        seen: &mut BTreeSet<*const Self>,
    ) -> bool {
        self.any_part(|part| match part {
            Self::Nested(target, _) => test(target()),
            Self::Opaque(opaque) if seen.insert(part) => {
                opaque.items.iter().any(|item| item.holds_entity_skipping(test, seen))
            }
            _ => false,
        })
    }

    /// Whether it holds a set whose items may be written in another order each time.
    #[cfg(feature = "patch")]
    pub(crate) fn has_random_order(&self) -> bool {
        self.any_part(|part| matches!(part, Self::List(_, super::Order::Random)))
    }

    /// Whether this is an entity held by value, or a list of them.
    pub(crate) fn is_embedded(&self) -> bool {
        self.leaf().link().is_some_and(|link| link.style == Style::Embedded)
    }
}
