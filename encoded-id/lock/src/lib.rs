//! `encoded-id.lock`, the record of what was issued, and the declarations in it. The derive, the
//! catalog and the command share this crate. None of it is public API.

mod against;
mod claim;
mod conflict;
mod coverage;
pub mod declaration;
mod entity_check;
mod loss;
mod mismatch;
mod model;
mod moves;
mod read;
mod report;
mod salts;
mod successor;
mod taken;
mod text;
mod update;
mod write;

pub use self::coverage::{FILE_NAME, LockPlace, is_third_party, portable};
pub use self::mismatch::Mismatch;
pub use self::model::{FoundEntity, Lock, LockedStruct, PK_SEPARATOR, Record, Version};
pub use self::report::{COLLECTING, DeriveReport, PART_REPORT, REPORT, WRAPPING};
pub use self::text::{LockError, load};
pub use self::update::{Overrides, Updated, update};
