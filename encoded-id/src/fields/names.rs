//! Finding a field by a name that a client wrote.

use super::model::{Field, FieldTable, Style};
use crate::id_member::same_but_for_case;

/// Several members match a name but for letter case, and none exactly.
pub(crate) struct Ambiguous;

impl FieldTable {
    /// Finds a member by its serialized name or an alias. Failing an exact match, it takes the one
    /// member whose name differs only in letter case.
    pub(crate) fn member(&self, name: &str) -> Result<Option<(usize, &'static Field)>, Ambiguous> {
        let fields = self.fields.iter().enumerate();
        let members = fields.filter(|(_, field)| field.primary || field.is_member());
        let alias = || members.clone().find(|(_, field)| field.aliases.contains(&name));
        if let Some(exact) = members.clone().find(|(_, field)| field.name == name).or_else(alias) {
            return Ok(Some(exact));
        }
        let mut inexact = members.filter(|(_, field)| same_but_for_case(field.name, name));
        match (inexact.next(), inexact.next()) {
            (found, None) => Ok(found),
            _ => Err(Ambiguous),
        }
    }

    /// The field that serde reads or writes as exactly `name`, or else each flattened field, as the
    /// member could belong to any of them.
    #[cfg(feature = "patch")]
    pub(crate) fn owners(self, name: &str) -> impl Iterator<Item = &'static Field> {
        let is_named = |field: &&Field| {
            field.name == name || field.read_name == Some(name) || field.aliases.contains(&name)
        };
        let own = self.fields.iter().filter(|field| !field.is_flattened()).find(is_named);
        let is_id = name == self.id_member.name() || self.is_companion(name);
        let own = own.or_else(|| self.primary().filter(|_| is_id));
        own.into_iter().chain(self.flattened().filter(move |_| own.is_none()))
    }

    /// The fields that may have a member whose name no field has.
    pub(crate) fn flattened(self) -> impl Iterator<Item = &'static Field> + Clone {
        self.fields.iter().filter(|field| field.is_flattened() && !field.primary)
    }

    /// The field whose column has this name and holds keys. Databases often ignore case.
    pub(crate) fn key_column(&self, name: &str) -> Option<&'static Field> {
        let inexact = self.fields.iter().filter(|field| same_but_for_case(field.column, name));
        inexact.filter(|field| self.holds_keys(field)).min_by_key(|field| field.column != name)
    }

    pub(crate) fn primary(&self) -> Option<&'static Field> {
        self.fields.iter().find(|field| field.primary)
    }

    /// Whether `name` is the entity's `Plaintext` companion.
    pub(crate) fn is_companion(&self, name: &str) -> bool {
        let link = || self.primary()?.known?.link();
        same_but_for_case(self.id_member.companion(), name)
            && link().is_some_and(|link| link.style == Style::Plaintext)
    }
}
