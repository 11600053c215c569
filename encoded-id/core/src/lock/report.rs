//! How the derive tells `encoded-id lock` of an entity: in the note of a warning.
//!
//! Only the compiler knows a struct's module and the type behind an alias, and cargo replays the
//! warnings of a crate that it need not build again.

use std::format;
use std::string::String;
use std::vec::Vec;

use super::model::LockedStruct;
use super::update::FoundEntity;
use super::write::declaration_lines;
use crate::declaration::{Declaration, Line};

/// The environment variable that makes the derive report, and not judge.
pub const COLLECTING: &str = "ENCODED_ID_COLLECTING";

/// Set for cargo, which then runs the command in place of rustc for the workspace's own crates.
/// It is the lock's folder.
pub const WRAPPING: &str = "ENCODED_ID_WRAPPING";

/// A note starts with this, and then has the module's path.
pub const REPORT: &str = "encoded-id found an entity in ";

impl FoundEntity {
    /// What follows the module's path. The locked's path is the struct's name alone.
    pub fn report(&self) -> String {
        let lines = declaration_lines(&self.declaration).join("\n");
        format!("\n{}\n{}\n{lines}", self.site.replace('\n', " "), self.locked)
    }

    /// `None` if the note is not a report.
    pub fn from_report(note: &str) -> Option<Result<Self, String>> {
        let mut lines = note.strip_prefix(REPORT)?.split('\n');
        let (module, site, locked) = (lines.next()?, lines.next()?.into(), lines.next()?);
        let read = || {
            let locked: LockedStruct = locked.parse()?;
            let forms = lines.map(|line| line.split_once(' ').unwrap_or_default().1.parse());
            let forms = forms.collect::<Result<Vec<Line>, _>>()?;
            let keys = forms.first().ok_or("it has no form")?.keys();
            Ok(Self {
                declaration: Declaration {
                    keys,
                    forms: forms.into_iter().map(Line::into_form).collect(),
                },
                locked: LockedStruct { path: format!("{module}::{}", locked.path), ..locked },
                site,
            })
        };
        Some(read())
    }
}
