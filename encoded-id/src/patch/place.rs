//! What a path points at.

use json_patch::jsonptr::index::Index;
use json_patch::jsonptr::{Pointer, PointerBuf};

use super::error::Fault;
use crate::table::{Field, Shape, Style, Table};

pub(super) struct Place<'a> {
    /// The field's index in the table.
    pub(super) index: usize,
    pub(super) field: &'static Field,
    /// What follows the field: any path in a plain value, and only list indices for ids.
    pub(super) within: &'a Pointer,
    pub(super) slot: Option<Slot>,
}

/// An id, a reference or a list of them.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) target: Table,
    pub(super) style: Style,
    pub(super) shape: &'static Shape,
    pub(super) part: Part,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    /// `/Address`
    Whole,
    /// `/Address/Id`
    IdMember,
    /// `/Address/AddressLine`
    OtherRow,
}

impl<'a> Place<'a> {
    pub(super) fn find(table: Table, path: &'a Pointer) -> Result<Self, Fault> {
        let (name, within) = path.split_front().ok_or(Fault::WholeDocument)?;
        let name = name.decoded();
        let Some((index, field)) = member(table, &name)? else {
            return Err(if table.is_companion(&name) {
                Fault::PrimaryKey
            } else {
                Fault::UnknownField
            });
        };
        let Some((style, target)) = table.target(field) else {
            return Ok(Self { index, field, within, slot: None });
        };
        if style == Style::Embedded {
            return Err(Fault::OtherRow);
        }

        let (mut shape, mut rest, mut appends) = (table.shape(field), within, false);
        while let (Some(item), Some((token, tail))) = (shape.item(), rest.split_front()) {
            appends |= token.to_index().map_err(|_| Fault::NoSuchPath)? == Index::Next;
            (shape, rest) = (item, tail);
        }
        let part = match rest.split_front() {
            None => Part::Whole,
            Some(_) if style != Style::Ref || appends => return Err(Fault::NoSuchPath),
            Some((name, tail)) => match member(target, &name.decoded())? {
                Some((_, field)) if field.primary && tail.is_root() => Part::IdMember,
                Some((_, field)) if field.primary => return Err(Fault::NoSuchPath),
                _ => Part::OtherRow,
            },
        };
        let within = within
            .split_at_offset(within.len() - rest.len())
            .map_or(within, |(indices, _)| indices);
        Ok(Self { index, field, within, slot: Some(Slot { target, style, shape, part }) })
    }

    pub(super) fn part(&self) -> Option<Part> {
        self.slot.map(|slot| slot.part)
    }

    /// Whether this is in a list of ids, where adding inserts and removing closes the gap.
    pub(super) fn is_item(&self) -> bool {
        self.slot.is_some() && !self.within.is_root()
    }

    pub(super) fn check_writable(&self) -> Result<(), Fault> {
        match self.field {
            Field { primary: true, .. } => Err(Fault::PrimaryKey),
            Field { read_only: true, .. } => Err(Fault::ReadOnly),
            _ => Ok(()),
        }
    }

    pub(super) fn pointer(&self, name: &str) -> PointerBuf {
        let mut pointer = PointerBuf::from_tokens([name]);
        pointer.append(self.within);
        pointer
    }

    /// The pointer to the list item after this one.
    pub(super) fn next_item(&self, name: &str) -> Result<PointerBuf, Fault> {
        let mut pointer = self.pointer(name);
        let Some(Ok(Index::Num(index))) = pointer.pop_back().map(|token| token.to_index()) else {
            return Err(Fault::NoSuchPath);
        };
        pointer.push_back(index.checked_add(1).ok_or(Fault::NoSuchPath)?);
        Ok(pointer)
    }
}

fn member(table: Table, name: &str) -> Result<Option<(usize, &'static Field)>, Fault> {
    let member = table.member(name).map_err(|_| Fault::AmbiguousField)?;
    match table.key_column(name) {
        Some(field) if member.is_none() && field.is_member() => {
            Err(Fault::KeyColumn { member: field.name })
        }
        _ => Ok(member),
    }
}
