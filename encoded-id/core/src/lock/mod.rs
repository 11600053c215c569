//! `encoded-id.lock`: the record of what was issued.

mod claim;
mod loss;
mod model;
mod read;
mod report;
mod update;
mod verdict;
mod write;

pub use self::loss::Mismatch;
pub use self::model::{Lock, LockedStruct, Record};
pub use self::read::Damage;
pub use self::report::{COLLECTING, REPORT, WRAPPING};
pub use self::update::{FoundEntity, Overrides};

pub const FILE_NAME: &str = "encoded-id.lock";

/// A relative path as the lock has it on every system.
pub fn portable(path: &std::path::Path) -> std::string::String {
    let parts: std::vec::Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
    if parts.is_empty() { ".".into() } else { parts.join("/") }
}
