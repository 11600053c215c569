//! What a path points at.

use json_patch::jsonptr::index::Index;
use json_patch::jsonptr::{Pointer, PointerBuf};
use serde_json::Value;
use std::format;
use std::vec::Vec;

use super::entries::EntryName;
use super::error::{ErrorKind, PatchFault, Result};
use super::hidden::{holds_hidden, is_hidden};
use crate::fields::{Field, FieldTable, JsonShape, Link, Opaque, Order, PathStep, Style};

pub(super) struct PatchPlace<'a> {
    /// The field's index in the field table.
    pub(super) index: usize,
    pub(super) field: &'static Field,
    /// The path after the field's name, as far as the first id or reference.
    pub(super) within: &'a Pointer,
    /// `within` with its aliases resolved and its ids as the document has them, if that differs.
    unaliased: Option<PointerBuf>,
    pub(super) shape: &'static JsonShape,
    pub(super) parent: Parent,
    pub(super) part: Part<'a>,
    /// Whether the field's column holds keys.
    pub(super) in_key_column: bool,
    /// Whether the path has what looks like an index, inside something that has no shape.
    pub(super) indexes_unknown_shape: bool,
    /// Whether the path leads into a part of a `stored` field that the crate cannot see into.
    pub(super) is_in_unseen: bool,
    /// The tuple that this is an item of. Adding or removing an item gives the rest other types.
    tuple: Option<&'static JsonShape>,
    /// Whether the path leads into a tuple that has items which the crate cannot see.
    pub(super) is_in_opaque_tuple: bool,
    /// The first field on the path that no patch may change, in this entity or a nested one.
    closed: Option<&'static Field>,
    /// Whether the path is in a `no_filter` field whose stored value clients may not see.
    pub(super) is_hidden: bool,
    /// The opaque type that has this place as an unknown member, and where in `within` it ends.
    opaque: Option<(&'static Opaque, usize)>,
}

/// What a place is directly inside of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Parent {
    Entity,
    List(Order),
    /// A struct, and whether it knows the member.
    Struct {
        is_member: bool,
    },
    /// A map, or something that has no shape.
    Other,
}

#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    /// `/Address`
    Whole,
    /// `/Address/Id`
    IdMember,
    /// `/Address/AddressLine`, with the path inside that row.
    OtherRow(Link, &'a Pointer),
}

impl<'a> PatchPlace<'a> {
    /// `row` is the entity's JSON, or null if there is no row.
    pub(super) fn find(field_table: &FieldTable, row: &Value, path: &'a Pointer) -> Result<Self> {
        let (name, within) = path.split_front().ok_or(PatchFault::WHOLE_DOCUMENT)?;
        let name = name.decoded();
        let missing = || {
            if field_table.is_companion(&name) {
                PatchFault::PRIMARY_KEY
            } else {
                PatchFault::UNKNOWN_FIELD
            }
        };
        let (index, field) = member(field_table, &name)?.ok_or_else(missing)?;
        let shape = field_table.shape(field);
        if shape.is_embedded() {
            return Err(PatchFault::OTHER_ROW);
        }
        let mut place = Self {
            index,
            field,
            within: Pointer::root(),
            unaliased: None,
            shape,
            parent: Parent::Entity,
            part: Part::Whole,
            in_key_column: field.stored || field.key_link(shape).is_some(),
            indexes_unknown_shape: false,
            is_in_unseen: false,
            tuple: None,
            is_in_opaque_tuple: false,
            closed: Some(field).filter(|field| !field.is_patchable()),
            is_hidden: is_hidden(*field_table, field),
            opaque: None,
        };
        // Only a type of the user's has aliases.
        let (mut rest, mut old) =
            (within, field.known.map_or_else(|| &row[field.name], |_| &Value::Null));
        while let Some((token, tail)) = rest.split_front() {
            place.check_position()?;
            if let Some(link) = place.shape.link() {
                if link.style != Style::Ref {
                    return Err(PatchFault::NO_SUCH_PATH);
                }
                place.part = match member(&(link.target)(), &token.decoded())? {
                    Some((_, field)) if field.primary && tail.is_root() => Part::IdMember,
                    Some((_, field)) if field.primary => return Err(PatchFault::NO_SUCH_PATH),
                    _ => Part::OtherRow(link, rest),
                };
                break;
            }
            if place.shape.item().is_some() && token.to_index().is_err() {
                return Err(PatchFault::NO_SUCH_PATH);
            }
            old = place.enter(&token.decoded(), old)?;
            place.within =
                within.split_at_offset(within.len() - tail.len()).map_or(within, |(head, _)| head);
            rest = tail;
        }
        Ok(place)
    }

    /// Steps into a member or an item, and returns the matching part of the row's `old` JSON.
    /// That is used only to resolve aliases, so any item of a list will do.
    fn enter<'v>(&mut self, as_sent: &str, old: &'v Value) -> Result<&'v Value> {
        let name = &*EntryName::CurrentId.of(self.shape, as_sent)?;
        let is_member = self.shape.exact_member(name).is_some();
        let real_name = self.shape.real_name(name, old);
        if real_name != as_sent || self.unaliased.is_some() {
            self.unaliased.get_or_insert_with(|| self.within.to_buf()).push_back(real_name);
        }
        self.indexes_unknown_shape |= name.parse::<usize>().is_ok()
            && matches!(
                self.shape.unwrapped(),
                JsonShape::Ids | JsonShape::Opaque(_) | JsonShape::Unseen
            );
        self.is_in_unseen |= self.field.is_unseen_inside(self.shape)
            || self.field.may_mean_hidden_key(self.shape, name);
        self.tuple = Some(self.shape).filter(|shape| shape.is_tuple());
        self.is_in_opaque_tuple |=
            self.tuple.is_some_and(|tuple| matches!(tuple.unwrapped(), JsonShape::Opaque(_)));
        self.parent = match self.shape.unwrapped() {
            JsonShape::List(_, order) => Parent::List(*order),
            JsonShape::Tuple(_) => Parent::List(Order::Stable),
            JsonShape::Struct(_) | JsonShape::Enum(_) => Parent::Struct { is_member },
            _ => Parent::Other,
        };
        if let Some(entity) = self.shape.entity() {
            for field in entity.owners(name) {
                self.closed = self.closed.or(Some(field).filter(|field| field.is_guarded()));
                self.is_hidden |= is_hidden(entity, field);
            }
        }
        let inner = self.shape.at(name);
        if let (JsonShape::Opaque(opaque), JsonShape::Unseen) = (self.shape.unwrapped(), inner) {
            self.opaque = Some((opaque, self.within.len()));
        }
        self.shape = inner;
        Ok(old.get(0).unwrap_or(&old[real_name]))
    }

    /// Puts keys in the path for the ids that name a map's entries. `shape` is the field's.
    pub(super) fn name_entries_by_key(&mut self, mut shape: &JsonShape) -> Result<()> {
        let mut path = PointerBuf::new();
        for token in self.unaliased.as_deref().unwrap_or(self.within).tokens() {
            let name = token.decoded();
            path.push_back(&*EntryName::Key.of(shape, &name)?);
            shape = shape.at(&name);
        }
        self.unaliased = Some(path);
        Ok(())
    }

    fn appends(&self) -> bool {
        self.is_item() && self.within.back().is_some_and(|token| token.is_next())
    }

    /// Whether this is in a list, where adding inserts and removing closes the gap.
    pub(super) fn is_item(&self) -> bool {
        matches!(self.parent, Parent::List(_))
    }

    /// Whether this is an id, a reference or a list of them.
    pub(super) fn is_ids(&self) -> bool {
        self.shape.leaf().link().is_some()
    }

    /// For a use of what is already here. Refuses `-`, which is past a list's end, and an index
    /// into a hash set, whose order may not be the one that the client saw.
    pub(super) fn check_position(&self) -> Result<()> {
        match self.parent {
            Parent::List(Order::Random) => Err(PatchFault::UNORDERED),
            _ if self.appends() => Err(PatchFault::NO_SUCH_PATH),
            _ => Ok(()),
        }
    }

    /// For an operation of `rewrite` that adds or removes an item here. A stored key could shift to a
    /// number's place, or an entity to a place where its guards are not checked.
    pub(super) fn check_shift(&self) -> Result<()> {
        match self.tuple {
            Some(tuple) if self.field.stored || holds_guards(tuple) => Err(PatchFault::TUPLE_ITEM),
            _ => Ok(()),
        }
    }

    pub(super) fn check_writable(&self) -> Result<()> {
        match self.closed {
            Some(Field { primary: true, .. } | Field { is_part: true, .. }) => {
                Err(PatchFault::PRIMARY_KEY)
            }
            Some(_) => Err(PatchFault::READ_ONLY),
            None => Ok(()),
        }
    }

    /// Whether the opaque type around this place would read `value` here through `as_key`.
    pub(super) fn takes_stored_key(&self, value: &Value) -> bool {
        let Some((opaque, end)) = self.opaque else { return false };
        let path = self.within.split_at_offset(end).map_or(Pointer::root(), |(_, path)| path);
        let steps = path.tokens().map(|token| match token.to_index() {
            Ok(_) => PathStep::Item,
            Err(_) => PathStep::Member(token.decoded().into_owned().into()),
        });
        opaque.reads_stored_key(&steps.collect::<Vec<_>>(), value)
    }

    /// The pointer to this place, in a document that has `name` for the field.
    pub(super) fn pointer(&self, name: &str) -> PointerBuf {
        let mut pointer = PointerBuf::from_tokens([name]);
        pointer.append(self.unaliased.as_deref().unwrap_or(self.within));
        pointer
    }

    /// The pointer to the list item after this one.
    pub(super) fn next_item(&self, name: &str) -> Result<PointerBuf> {
        let mut pointer = self.pointer(name);
        let Some(Ok(Index::Num(index))) = pointer.pop_back().map(|token| token.to_index()) else {
            return Err(PatchFault::NO_SUCH_PATH);
        };
        pointer.push_back(index.checked_add(1).ok_or(PatchFault::NO_SUCH_PATH)?);
        Ok(pointer)
    }
}

/// Whether a value of this shape holds an entity with a field that clients may not change or learn.
pub(super) fn holds_guards(shape: &JsonShape) -> bool {
    let is_marked = |field: &Field| field.read_only || field.no_filter;
    shape.holds_entity(|entity| entity.fields.iter().any(is_marked)) || holds_hidden(shape)
}

fn member(field_table: &FieldTable, name: &str) -> Result<Option<(usize, &'static Field)>> {
    let member = field_table.member(name).map_err(|_| PatchFault::AMBIGUOUS_FIELD)?;
    if member.is_none()
        && let Some(field) = field_table.key_column(name)
        && field.is_member()
    {
        let advice = format!("that is a column; use `{}` and a public id", field.name);
        return Err(PatchFault::new(ErrorKind::KeyColumn, advice));
    }
    Ok(member)
}
