//! What a lock says.

use std::collections::BTreeMap;
use std::string::String;
use std::vec::Vec;

use crate::declaration::{Declaration, Line};

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Lock {
    /// Every entity that the lock covers is `strict`.
    pub strict: bool,
    /// By the entity's name.
    pub records: BTreeMap<String, Record>,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Record {
    /// `None` once the whole entity is retired.
    pub live: Option<Declaration>,
    /// The forms whose ids were given up, in whole or in part.
    pub retired: Vec<Line>,
    /// Several structs may hold the name.
    pub shared: bool,
    pub structs: Vec<LockedStruct>,
}

/// A struct that derives the entity.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct LockedStruct {
    /// The package's folder, from the lock's.
    pub package: String,
    /// With its crate and modules.
    pub path: String,
    /// From the package's folder. It only helps to explain errors, and generated code has none.
    pub file: Option<String>,
}

impl LockedStruct {
    pub fn is(&self, other: &Self) -> bool {
        self.path == other.path && self.package == other.package
    }

    /// The struct's module, and its own name.
    pub fn split(&self) -> (&str, &str) {
        self.path.rsplit_once("::").unwrap_or(("", &self.path))
    }
}
