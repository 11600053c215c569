//! The contents of a lock, and the entities that a build finds.

use std::collections::BTreeMap;

use crate::declaration::{Declaration, Line};

/// What stands between the parts of a `pk`.
pub const PK_SEPARATOR: &str = ", ";

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Lock {
    pub version: Version,
    /// Every entity that the lock covers is `strict`.
    pub strict: bool,
    /// By the entity's name.
    pub records: BTreeMap<String, Record>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Version {
    /// It records no `pk`.
    V1 = 1,
    #[default]
    V2 = 2,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Record {
    /// `None` once the whole entity is retired.
    pub live: Option<Declaration>,
    /// The last state of an entity that is retired. Version 1 does not record it.
    pub gone: Option<Gone>,
    /// A line for each time that a form was retired, in whole or in part. No line is ever removed,
    /// so a revert shows as a missing line.
    pub retired: Vec<Line>,
    /// Several structs may hold the name.
    pub shared: bool,
    pub structs: Vec<LockedStruct>,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Gone {
    /// The entity's current form when it was retired.
    pub line: Line,
    pub structs: Vec<LockedStruct>,
}

/// A struct that derives the entity.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct LockedStruct {
    /// The package's folder, relative to the lock's.
    pub package: String,
    /// With its crate and modules.
    pub path: String,
    /// The pk's field or fields. For the tuple of a marker or an id type, each part's type as it is
    /// written, or `_` for a bare key, so that a new order shows. Otherwise `None`, as in a record
    /// from version 1.
    pub pk: Option<String>,
    /// Relative to the package's folder, and `None` for generated code. It only helps to explain
    /// errors, so it may be out of date.
    pub file: Option<String>,
}

/// An entity as the derive found it in the source.
#[derive(Clone, PartialEq, Eq)]
pub struct FoundEntity {
    pub declaration: Declaration,
    pub item: LockedStruct,
    /// The names that the struct's `pk` could have: those of its fields, or its parts' types.
    pub fields: Vec<String>,
    /// Its file, line and column.
    pub site: String,
}

impl Lock {
    pub fn structs(&self) -> impl Iterator<Item = &LockedStruct> {
        self.records.values().flat_map(|record| &record.structs)
    }

    /// Whether the lock has a struct of the package whose folder is `package`.
    pub fn lists(&self, package: &str) -> bool {
        self.structs().any(|listed| listed.package == package)
    }

    /// Whether this lock equals `next`, ignoring each struct's `file` and whatever this lock's
    /// version cannot record.
    pub fn agrees_with(&self, next: &Self) -> bool {
        let comparable = |lock: &Self| {
            let mut lock = Self { version: self.version, ..lock.clone() };
            for record in lock.records.values_mut() {
                for listed in &mut record.structs {
                    listed.file = None;
                    listed.pk.take_if(|_| self.version == Version::V1);
                }
                record.structs.sort();
                record.structs.dedup();
            }
            lock
        };
        comparable(self) == comparable(next)
    }
}

impl FoundEntity {
    /// An entity that was not built, and is taken to be as the lock has it.
    pub fn recorded(declaration: &Declaration, item: &LockedStruct, site: String) -> Self {
        let (declaration, item) = (declaration.clone(), item.clone());
        Self { declaration, item, fields: Vec::new(), site }
    }
}

impl LockedStruct {
    pub fn is(&self, other: &Self) -> bool {
        self.path == other.path && self.package == other.package
    }

    /// Whether `found` has the pk that is on record here, if one is.
    pub fn fits_pk(&self, found: &Self) -> bool {
        self.pk.is_none() || self.pk == found.pk
    }

    /// The struct's module, and its own name.
    pub fn split(&self) -> (&str, &str) {
        self.path.rsplit_once("::").unwrap_or(("", &self.path))
    }

    pub fn crate_name(&self) -> &str {
        self.path.split("::").next().unwrap_or_default()
    }
}
