//! `encoded-id.lock`: the record of what was issued.

mod claim;
mod loss;
mod model;
mod read;
mod update;
mod write;

pub use self::model::{Holder, Lock, Record};
pub use self::read::Damage;
pub use self::update::{Consent, Sighting};

pub const FILE_NAME: &str = "encoded-id.lock";
