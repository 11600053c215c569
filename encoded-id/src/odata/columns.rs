//! The columns that a filter must not reach by naming them to the engine downstream.

use std::vec::Vec;
use std::{ptr, vec};

use super::error::Fault;
use super::place::withheld;
use crate::fields::Table;
use crate::id_member::same_but_for_case;

/// The columns of every entity that one leads to.
pub(super) struct Columns(Vec<Table>);

impl Columns {
    pub(super) fn around(root: Table) -> Self {
        let (mut tables, mut next) = (vec![root], 0);
        while let Some(&table) = tables.get(next) {
            for (_, target) in table.fields.iter().filter_map(|field| table.target(field)) {
                if !tables.iter().any(|seen| ptr::eq(seen.fields, target.fields)) {
                    tables.push(target);
                }
            }
            next += 1;
        }
        Self(tables)
    }

    pub(super) fn has_key(&self, name: &str) -> bool {
        self.0.iter().any(|table| table.key_column(name).is_some())
    }

    pub(super) fn guarded(&self, name: &str) -> Option<Fault> {
        let key = self.has_key(name).then_some(Fault::KeyColumn);
        key.or_else(|| self.0.iter().find_map(|&table| guarded(table, name, true)))
    }
}

/// Why the column of this name is not for filters, if there is one and it is not. A name that
/// `is_unknown` to clients is also held against the one that a skipped field would have had.
pub(super) fn guarded(table: Table, name: &str, is_unknown: bool) -> Option<Fault> {
    let mut fields = table.fields.iter().filter(|field| {
        !field.is_flattened()
            && (same_but_for_case(field.column, name)
                || is_unknown && same_but_for_case(field.name, name))
    });
    fields.find_map(|field| {
        let is_unseen = || {
            !table.holds_keys(field)
                && table.target(field).is_none()
                && !field.is_plain(table.shape(field))
        };
        withheld(table, field).or_else(|| is_unseen().then_some(Fault::Unseen))
    })
}
